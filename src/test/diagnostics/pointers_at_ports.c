struct vector {
  int *items;
  int count;
};

int kernel(struct vector v, int *begin, int *end, long saved[2]) {
  struct vector copy = v;
  int sum = copy.items[copy.count]; // error: comes in through a port
  for (int *p = begin; p != end; p++) // error: separate memories
    sum += *p;
  saved[1] = (long)&sum; // error: a pointer means nothing on their other side
  return sum + *(volatile int *)0x4000; // error: fixed address
}
