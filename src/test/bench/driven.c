// One argument and one result of every kind that the driver header has a function for.
struct pair { short low; char high; };

double driven(float scale, long bias, struct pair p, signed char *count, const int a[2]) {
  *count += 1;
  return scale * (double)(bias + p.low + p.high + a[0] + a[1]);
}
