  // The bus master works through its queue while the streams go on.
  localparam ACCESS = 3, PAUSE = 4, QUEUE = 4096;
  localparam LONGEST_ACCESS = {{ registers::PATIENCE }} + {{ p.map().validation_cycles() }} + 100;

  reg [7*32-1:0] accesses[0:QUEUE-1];
  reg [7*32-1:0] access;
  reg [31:0] earliest, writing, address, value, strobes, refused, delays;
  reg accessing = 1'b0, address_sent, data_sent;
  reg [63:0] pause_frame;
  integer queued = 0, served = 0, age = 0;

  task queue_access;
    begin
      for (i = 6; i >= 0; i = i - 1) begin
        read(stimulus);
        access[32*i+:32] = number[31:0];
      end
      if (queued - served == QUEUE) $fatal(1, "FAIL: too many bus accesses wait");
      accesses[queued%QUEUE] = access;
      queued = queued + 1;
      read(stimulus);
    end
  endtask

  task drive_bus;
    begin
      if (^{awready, wready, bvalid, bresp, arready, rvalid, rresp, rdata} === 1'bx) fault("a bus output is X");
      if (bvalid && !(accessing && writing[0] && address_sent && data_sent)
          || rvalid && !(accessing && !writing[0] && address_sent)) begin
        fault("a response came that no access asked for");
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
        end else if (age > LONGEST_ACCESS) begin
          fault("the bus hangs");
          finish;
        end
      end
      if (!accessing && served != queued) begin
        {earliest, writing, address, value, strobes, refused, delays} = accesses[served%QUEUE];
        accessing = !timed || (cycle[31:0] >= earliest);
        {address_sent, data_sent} = 2'b00;
        age = 0;
      end

      // Address, data and response each wait for their own delay.
      awvalid <= accessing && writing[0] && !address_sent && age >= (delays & 3);
      arvalid <= accessing && !writing[0] && !address_sent && age >= (delays & 3);
      wvalid  <= accessing && writing[0] && !data_sent && age >= (delays >> 2 & 3);
      bready  <= accessing && age >= (delays >> 4 & 7);
      rready  <= accessing && age >= (delays >> 4 & 7);
      awaddr  <= accessing && !address_sent ? address[{{ p.map().address_bits() - 1 }}:0] : {{ p.map().address_bits() }}'bx;
      araddr  <= accessing && !address_sent ? address[{{ p.map().address_bits() - 1 }}:0] : {{ p.map().address_bits() }}'bx;
      wdata   <= accessing && !data_sent ? value : 32'bx;
      wstrb   <= accessing && !data_sent ? strobes[3:0] : 4'bx;
    end
  endtask
