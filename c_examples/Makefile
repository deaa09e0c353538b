# Builds the example hosts against an installed mkb. glpk_host and bin_packing need GLPK, cluster needs MPI, and
# scip_host needs SCIP 10, installed under SCIP_DIR.
#
#   make -C c_examples [enumeration] [own_constraint] [glpk_host] [scip_host] [bin_packing] [cluster] [OUT=folder]

OUT ?= ../target/hosts
MPICC ?= mpicc
SCIP_DIR ?= /usr
CFLAGS ?= -O2 -Wall -Wextra
MKB_FLAGS ?= $(shell pkg-config --cflags --libs mkb)

standard := -std=c99 -D_POSIX_C_SOURCE=200809L
hosts := enumeration own_constraint glpk_host scip_host bin_packing cluster

.PHONY: all $(hosts)
all: $(hosts)

glpk_host bin_packing: libraries := -lglpk
scip_host: libraries := -idirafter $(SCIP_DIR)/include -L$(SCIP_DIR)/lib -Wl,-rpath,$(SCIP_DIR)/lib -lscip

enumeration own_constraint glpk_host scip_host bin_packing: | $(OUT)
	$(CC) $(standard) $(CFLAGS) -o $(OUT)/$@ $@.c $(MKB_FLAGS) $(libraries) -lm

cluster: | $(OUT)
	$(MPICC) $(standard) $(CFLAGS) -o $(OUT)/$@ cluster/*.c $(MKB_FLAGS) -lm

$(OUT):
	mkdir -p $@
