CFLAGS ?= -O2 -g -Wall
LDLIBS += -lm

# Where <pintlab/plugin.h> is: where pkg-config says, or else where it was when pintlab wrote this.
PINTLAB_PKG_CONFIG_PATH = '@PKG_CONFIG@'
PINTLAB_INCLUDE = '@HEADERS@'
PINTLAB_CFLAGS ?= $(shell PKG_CONFIG_PATH=$(PINTLAB_PKG_CONFIG_PATH):"$$PKG_CONFIG_PATH" \
    pkg-config --cflags pintlab 2>/dev/null) -idirafter $(PINTLAB_INCLUDE)

@NAME@.so: @NAME@.c
	$(CC) $(PINTLAB_CFLAGS) $(CPPFLAGS) $(CFLAGS) -shared -fPIC $(LDFLAGS) -o $@ $< $(LDLIBS)

clean:
	rm -f @NAME@.so

.PHONY: clean
