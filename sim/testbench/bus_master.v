{%- if let Some(map) = Map::new(p.core) %}

// AXI4-Lite master for the testbench. It makes the accesses in its queue one after another while
// the streams run, and compares each response with the expected one. The testbench calls `push` for
// each access in stimulus.txt, and `step` on each rising clock edge outside a reset.
module {{ p.name }}_tb_bus_master (
{%- for port in p.bus_ports() %}
    {% if port.is_input %}output reg {% else %}input  wire{% endif %} {% if port.bits > 1 %}[{{ port.bits - 1 }}:0] {% endif %}{{ port.name }}
    {%- if port.is_input %} = 0{% endif %}{% if !loop.last %},{% endif %}
{%- endfor %}
);
  localparam ADDRESS_BITS = {{ map.address_bits() }};
  localparam QUEUE_DEPTH = 4096;
  // A write may wait for a frame to leave its table entry, and then for the entry to be validated.
  localparam TIMEOUT = {{ registers::PATIENCE }} + {{ map.validation_cycles() }} + 100;

  // An access is seven numbers, in the order of its line in stimulus.txt.
  reg [7*32-1:0] queue[0:QUEUE_DEPTH-1];
  reg [31:0] earliest, writing, address, value, strobes, refused, delays;
  reg accessing = 1'b0, address_sent, data_sent;
  integer queued = 0, served = 0, age = 0;

  task push(input [7*32-1:0] access);
    begin
      if (queued - served == QUEUE_DEPTH) $fatal(1, "FAIL: too many bus accesses wait");
      queue[queued%QUEUE_DEPTH] = access;
      queued = queued + 1;
    end
  endtask

  // `frame` is only for messages. With `timed`, no access starts before its cycle.
  task step(input [63:0] frame, input [31:0] cycle, input timed, inout wrong, output hung);
    begin
      hung = 1'b0;
      if (^{awready, wready, bvalid, bresp, arready, rvalid, rresp, rdata} === 1'bx) begin
        $display("MISMATCH frame %0d: a bus output is X", frame);
        wrong = 1'b1;
      end
      if (bvalid && !(accessing && writing[0] && address_sent && data_sent)
          || rvalid && !(accessing && !writing[0] && address_sent)) begin
        $display("MISMATCH frame %0d: a response came that no access asked for", frame);
        wrong = 1'b1;
      end
      if (accessing) begin
        address_sent = address_sent || awvalid && awready || arvalid && arready;
        data_sent = data_sent || wvalid && wready;
        age = age + 1;
        if (bvalid && bready || rvalid && rready) begin
          if ((writing[0] ? bresp : rresp) !== {% if p.core.answers_okay() %}2'b00{% else %}{refused[0], 1'b0}{% endif %} || !writing[0] && rdata !== value) begin
            $display("MISMATCH frame %0d: %0s of %h gave response %0d and data %h, expected %0d and %h", frame,
                     writing[0] ? "write" : "read ", address, writing[0] ? bresp : rresp, rdata, 2 * refused, value);
            wrong = 1'b1;
          end
          accessing = 1'b0;
          served = served + 1;
        end else begin
          hung = age > TIMEOUT;
        end
      end
      if (!accessing && served != queued) begin
        {earliest, writing, address, value, strobes, refused, delays} = queue[served%QUEUE_DEPTH];
        accessing = !timed || (cycle >= earliest);
        {address_sent, data_sent} = 2'b00;
        age = 0;
      end

      // The address, the data and the response each wait for their own field of `delays`.
      awvalid <= accessing && writing[0] && !address_sent && age >= (delays & 3);
      arvalid <= accessing && !writing[0] && !address_sent && age >= (delays & 3);
      wvalid  <= accessing && writing[0] && !data_sent && age >= (delays >> 2 & 3);
      bready  <= accessing && age >= (delays >> 4 & 7);
      rready  <= accessing && age >= (delays >> 4 & 7);
      awaddr  <= accessing && !address_sent ? address[ADDRESS_BITS-1:0] : {ADDRESS_BITS{1'bx}};
      araddr  <= accessing && !address_sent ? address[ADDRESS_BITS-1:0] : {ADDRESS_BITS{1'bx}};
      wdata   <= accessing && !data_sent ? value : 32'bx;
      wstrb   <= accessing && !data_sent ? strobes[3:0] : 4'bx;
    end
  endtask
endmodule
{%- endif %}
