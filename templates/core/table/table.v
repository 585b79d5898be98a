// The table of codes, with a read port for each part of the core that a frame passes.
module table (
    input  wire clk_i,
    input  wire rst_ni,

    // Writes go to target_entry_i.
{%- for field in p.table_writes() %}
    input  wire {{ field.range() }}{{ field.name }}_i,
{%- endfor %}
{%- for port in p.ports() %}

    // {{ port.purpose() }}{% if p.is_late(*port) %} Its fields follow a cycle later.{% endif %}
    input  wire [ENTRY_BITS-1:0] {{ port }}_entry_i,
{%- for field in p.port(*port) %}
    output reg  {{ field.range() }}{{ port }}_{{ field.name }}_o,
{%- endfor %}
{%- endfor %}
{% if p.has_port(Port::Shuffled) %}
    input  wire [GRAPH_BITS-1:0] graph_i,       // of shuffled_order_o
{%- endif %}
{%- if !p.in_memory() %}
    input  wire [GRAPH_BITS-1:0] read_graph_i,  // of read_bus_order_o
{%- endif %}
    input  wire begin_i,  // a frame for offered_entry_i comes in
    input  wire end_i     // one for checked_entry_i has its result
);
{%- for index in 0..p.entries() %}
{% for field in p.entry_outputs() %}
  wire {{ field.range() }}{{ field.name }}_{{ index }};
{%- endfor %}

  // {{ p.describe_entry(*index) }}
  entry #(
{%- for field in p.preloaded(*index) %}
      .INITIAL_{{ field.name|upper }}({{ field.literal() }}){% if !loop.last %},{% endif %}
{%- endfor %}
  ) entry{{ index }} (
      .clk_i(clk_i),
      .rst_ni(rst_ni),
      .chosen_i(target_entry_i == {{ p.entry_bits() }}'d{{ index }}),
{%- for field in p.table_writes() %}
      .{{ field.name }}_i({{ field.name }}_i),
{%- endfor %}
{%- if p.has_port(Port::Shuffled) %}
      .graph_i(graph_i),
{%- endif %}
{%- if !p.in_memory() %}
      .read_graph_i(read_graph_i),
{%- endif %}
{%- for field in p.entry_outputs() %}
      .{{ field.name }}_o({{ field.name }}_{{ index }}),
{%- endfor %}
      .begin_i(begin_i && (offered_entry_i == {{ p.entry_bits() }}'d{{ index }})),
      .end_i(end_i && (checked_entry_i == {{ p.entry_bits() }}'d{{ index }}))
  );
{%- endfor %}
{%- for port in p.ports() %}

  always @{% if p.is_late(*port) %}(posedge clk_i){% else %}*{% endif %} begin
    case ({{ port }}_entry_i)
{%- for index in (0..p.entries()).rev() %}
      {% if loop.last %}default{% else %}{{ p.entry_bits() }}'d{{ index }}{% endif %}: begin
{%- for field in p.port(*port) %}
        {{ port }}_{{ field.name }}_o {% if p.is_late(*port) %}<{% endif %}= {{ field.name }}_{{ index }};
{%- endfor %}
      end
{%- endfor %}
    endcase
  end
{%- endfor %}
endmodule
