  // The checker refuses a word that fits the channel clearly worse than one for another RNTI.
  wire refuse, addressed;
  wire [15:0] word_rnti;

  wire foreign = reject & addressed;
{%- if p.scores_words() %}
  wire scored;
  wire [{{ p.metric_bits() - 1 }}:0] metric;
  wire [{{ p.unit_bits() - 1 }}:0] margin_unit;

  assign {failed, word, block_graph} = {bp_failed, bp_word, bp_block_graph};

  {{ p.name }}_rnti_scorer scorer (
      .clk_i(aclk),
      .rst_ni(aresetn),
{%- if p.in_memory() %}
      .write_i(feed),
      .rows_i(feed_rows[{{ p.stages - p.group_bits() - 1 }}:0]),
      .llrs_i(feed_row_llrs),
{%- else %}
      .llrs_i(llrs),
{%- endif %}
      .adopt_i(adopt),
{%- if p.programmable() %}
      .stages_i(checked_stages),
      .payload_bits_i(checked_payload[7:0]),
{%- endif %}
      .valid_i(bp_valid),
      .failed_i(bp_failed),
      .word_i(bp_word[{{ p.downlink_length() - 1 }}:0]),
      .reject_o(bp_reject),
      .valid_o(valid),
      .accept_i(accept),
      .reject_i(reject),
      .foreign_i(foreign),
      .active_o(scored),
      .metric_o(metric),
      .unit_o(margin_unit)
  );
{%- endif %}

  {{ p.name }}_rnti_guard guard (
      .clk_i(aclk),
      .rst_ni(aresetn),
      .rnti_i(rnti),
      .unit_i(margin_unit),
      .metric_i(metric),
      .accept_i(accept),
      .foreign_i(foreign{% if p.scores_words() %} & scored{% else if p.hybrid() %} & block_scl{% endif %}),
      .word_rnti_i(word_rnti),
      .refuse_o(refuse)
  );
