// A daemon that logs twenty lines, waits for a second, and then fails in the way that its first argument names.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <time.h>
#include <unistd.h>

#define WAY(name) if (!strcmp(arguments[1], name))

static void *idle(void *nothing) { return nothing; }

int main(int count, char **arguments) {
  pthread_t thread;
  for (int line = 1; line <= 20; line++) printf("line %d\n", line);
  sleep(1);
  fprintf(stderr, "last words");
  WAY("crash") *(volatile int *)0 = count;
  WAY("abort") abort();
  WAY("exit") return 3;
  WAY("hang") for (;;);
  WAY("spin") for (time_t start = time(0); time(0) == start;);
  WAY("thread") pthread_create(&thread, 0, idle, 0);
  WAY("fork") fork();
  WAY("inotify") inotify_init1(0);
  WAY("finish") return 0;
  pause();
}
