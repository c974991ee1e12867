#pragma once
#include <bits/size.h>
#include <bits/time.h>

struct timeval {
  time_t tv_sec;
  long tv_usec;
};

int gettimeofday(struct timeval *, void *);
