// Prints its clocks, which the C library reads through the vDSO, before and after a sleep of 1000 s.
#include <stdio.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static void print_clocks(void) {
  const clockid_t clocks[] = {CLOCK_MONOTONIC, CLOCK_MONOTONIC_RAW, CLOCK_MONOTONIC_COARSE, CLOCK_BOOTTIME,
                              CLOCK_REALTIME,  CLOCK_REALTIME_COARSE, CLOCK_TAI};
  struct timespec fine;
  struct timeval coarse;
  for (int index = 0; index < 7; index++) {
    clock_gettime(clocks[index], &fine);
    printf("%ld%09ld ", fine.tv_sec, fine.tv_nsec);
  }
  gettimeofday(&coarse, 0);
  printf("%ld%06ld %ld\n", coarse.tv_sec, coarse.tv_usec, time(0));
}

int main(void) {
  print_clocks();
  sleep(1000);
  print_clocks();
  pause();
}
