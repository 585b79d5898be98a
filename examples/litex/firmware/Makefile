# Builds firmware.bin with LiteX's compiler settings, libraries, start-up code and memory layout.
# LiteX's Builder runs this file in software/firmware/ of the build. FIRMWARE_DIRECTORY is the
# folder in which run.py has gathered the sources, with the core's driver/ and include/.
include ../include/generated/variables.mak
include $(SOC_DIRECTORY)/software/common.mak

OBJECTS = crt0.o main.o polar_bpl_nr.o
ARCHIVES = $(foreach library,$(LIBS),../$(library)/$(library).a)
CFLAGS += -Werror
VPATH = $(FIRMWARE_DIRECTORY) $(FIRMWARE_DIRECTORY)/driver $(CPU_DIRECTORY)

firmware.bin: firmware.elf
	$(OBJCOPY) -O binary $< $@

firmware.elf: $(OBJECTS) $(ARCHIVES)
	$(CC) $(LDFLAGS) -T $(BIOS_DIRECTORY)/linker.ld -Wl,--gc-sections -o $@ \
	  $(OBJECTS) -Wl,--start-group $(ARCHIVES) -Wl,--end-group

%.o: %.c
	$(compile)

%.o: %.S
	$(assemble)

-include $(OBJECTS:.o=.d)
