# For an out-of-context run of {{ p.name }}. Inside a design, the design's own clock applies.
create_clock -name aclk -period 10.000 [get_ports aclk]
