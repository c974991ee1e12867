// Software that calls driven.c through its generated header alone, on Verilator's model.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "Vdriven.h"

static Vdriven *top;
static unsigned beats, response;
static uint32_t address;

// A memory in which each word holds its own address.
static void tick() {
  top->m_axi_gmem_arready = beats == 0;
  top->m_axi_gmem_rvalid = beats > 0;
  top->m_axi_gmem_rlast = beats == 1;
  top->m_axi_gmem_rdata = address;
  top->m_axi_gmem_rresp = response;
  top->clk = 0;
  top->eval();
  if (beats > 0 && top->m_axi_gmem_rready) {
    beats--;
    address += 4;
  } else if (beats == 0 && top->m_axi_gmem_arvalid) {
    beats = top->m_axi_gmem_arlen + 1;
    address = top->m_axi_gmem_araddr;
  }
  top->clk = 1;
  top->eval();
  static int edges;
  if (++edges > 100000) abort();
}

static void put(unsigned offset, uint32_t value) {
  top->s_axi_control_awaddr = offset;
  top->s_axi_control_wdata = value;
  top->s_axi_control_wstrb = 15;
  top->s_axi_control_awvalid = top->s_axi_control_wvalid = top->s_axi_control_bready = 1;
  while (!top->s_axi_control_bvalid) {
    bool address_taken = top->s_axi_control_awready, data_taken = top->s_axi_control_wready;
    tick();
    if (address_taken) top->s_axi_control_awvalid = 0;
    if (data_taken) top->s_axi_control_wvalid = 0;
  }
  tick();
}

static uint32_t get(unsigned offset) {
  top->s_axi_control_araddr = offset;
  top->s_axi_control_arvalid = top->s_axi_control_rready = 1;
  while (!top->s_axi_control_rvalid) {
    bool taken = top->s_axi_control_arready;
    tick();
    if (taken) top->s_axi_control_arvalid = 0;
  }
  uint32_t value = top->s_axi_control_rdata;
  tick();
  return value;
}

#define DRIVEN_READ(base, offset) ((void)(base), get(offset))
#define DRIVEN_WRITE(base, offset, value) ((void)(base), put(offset, value))
#include "driven_driver.h"

int main() {
  top = new Vdriven;
  top->rst = 1;
  tick();
  top->rst = 0;
  tick();
  struct { short low; char high; } p = {-300, 7};
  driven_set_scale(0, 0.5f);
  driven_set_bias(0, -(1L << 40));
  driven_set_p(0, &p);
  driven_set_count(0, -5);
  driven_set_a(0, 4092);
  printf("idle %d\n", driven_is_idle(0));
  printf("error %u\n", driven_run(0));
  printf("result %.1f, count %d\n", driven_result(0), driven_get_count(0));
  printf("done again %d, interrupt %d\n", driven_is_done(0), top->interrupt_);

  driven_enable_interrupt(0, 1);
  driven_auto_restart(0, 1);
  driven_start(0);
  for (int call = 0; call < 3; call++) {
    while (!top->interrupt_) tick();
    driven_clear_interrupt(0);
    tick();
    printf("cleared %d\n", !top->interrupt_);
  }
  driven_auto_restart(0, 0);
  while (!driven_is_idle(0)) tick();

  response = 2;
  printf("failed read %u\n", driven_run(0));
  response = 0;
  driven_set_a(0, 4093);
  printf("misaligned %u\n", driven_run(0));
  driven_set_a(0, 0);
  printf("error %u\n", driven_run(0));
}
