int kernel(const int a[64], int n) {
  int sum = 0;
  for (int i = 0; i < 64; i++) {
#pragma HLS loop_tripcount avg = 9 // warning: it stands in no loop whose length depends on data
    if (a[i] > n) {
#pragma lidc branch probability = 0.5 // warning: takes the same time with and without this arm
      sum++;
    }
  }
  while (sum > n) {
#pragma lidc loop probability = 1 // warning: a loop that always repeats never ends
#pragma lidc branch probability = 0.5 // warning: it must stand inside the braces of an arm
#pragma lidc branch probability = 2 // warning: with P from 0 to 1
#pragma HLS loop_tripcount // warning: it needs 'avg=N' or 'max=N'
    sum -= a[sum & 63];
  }
  return sum;
}
