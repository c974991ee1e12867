#include <lidc/stream.h>

LIDC_STREAM(ints, int);

int kernel(ints *in) {
#pragma HLS interface ap_ctrl_none port=return // error: this one has the port 'result'
  return lidc_read(in);
}
