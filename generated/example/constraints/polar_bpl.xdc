# For an out-of-context run of polar_bpl. Inside a design, the design's own clock applies.
create_clock -name aclk -period 10.000 [get_ports aclk]
