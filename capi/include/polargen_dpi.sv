// The functions of polargen.h for a SystemVerilog testbench, through DPI.
//
//     polargen_dpi #(.N(64), .K(24)) model ();
//     initial model.open("generated/polargen.toml");
//
// DPI hands an array of fixed size to C as a plain pointer, so the library needs no glue code. It
// allows one size for each imported name, so all instances in a testbench share N and K.
interface polargen_dpi #(
    parameter int N = 1024,  // code bits; E for a 5G NR format
    parameter int K = 512    // payload bits; A for a 5G NR format
);
  import "DPI-C" function string polargen_last_error();
  import "DPI-C" function chandle polargen_open(input string path);
  import "DPI-C" function void polargen_close(input chandle model);
  import "DPI-C" function int polargen_encode(
    input chandle model, input byte payload[K], input int k, output byte code[N], input int n);
  import "DPI-C" function int polargen_decode_quantised(
    input chandle model, input shortint llrs[N], input int n, output byte payload[K], input int k,
    output int status[4]);
  import "DPI-C" function string polargen_last_engine(input chandle model);
  import "DPI-C" function int polargen_last_rnti(
    input chandle model, output int rnti, output int index);
  import "DPI-C" function int polargen_last_confidence(input chandle model, output real confidence);

  chandle handle;

  function automatic void open(input string path);
    polargen_close(handle);
    handle = polargen_open(path);
    if (handle == null) $fatal(1, "polargen: %s", polargen_last_error());
  endfunction

  // Bit 0 of each vector is the first bit.
  function automatic bit [N-1:0] encode(input bit [K-1:0] payload);
    byte payload_bytes[K], code_bytes[N];
    bit [N-1:0] code;
    foreach (payload_bytes[i]) payload_bytes[i] = 8'(payload[i]);
    if (polargen_encode(handle, payload_bytes, K, code_bytes, N) != 0)
      $fatal(1, "polargen: %s", polargen_last_error());
    foreach (code_bytes[i]) code[i] = code_bytes[i][0];
    return code;
  endfunction

  // Takes the integers at the core's input. `status` is m_axis_tuser without the tag, and without
  // the flags for the engine and the RNTI, which `last_result` gives.
  function automatic void decode(input shortint llrs[N], output bit [K-1:0] payload,
                                 output bit [39:0] status);
    byte payload_bytes[K];
    int  fields[4];
    if (polargen_decode_quantised(handle, llrs, N, payload_bytes, K, fields) != 0)
      $fatal(1, "polargen: %s", polargen_last_error());
    foreach (payload_bytes[i]) payload[i] = payload_bytes[i][0];
    status = {24'(fields[2]), 8'(fields[1]), 8'(fields[0])};
  endfunction

  // For the frame that was decoded last: the engine that answered ("bpl", "scl" or "sc"), the RNTI that
  // fits (-1 if none does), and that RNTI's index as in the core's status.
  function automatic void last_result(output string engine, output int rnti, output int rnti_index);
    if (polargen_last_rnti(handle, rnti, rnti_index) != 0)
      $fatal(1, "polargen: %s", polargen_last_error());
    engine = polargen_last_engine(handle);
  endfunction

  // The confidence of that frame as in the core's status, or -1 if the core has none.
  function automatic int last_confidence();
    real fraction;
    if (polargen_last_confidence(handle, fraction) != 0)
      $fatal(1, "polargen: %s", polargen_last_error());
    return (fraction < 0.0) ? -1 : int'(fraction * 4096.0);
  endfunction
endinterface
