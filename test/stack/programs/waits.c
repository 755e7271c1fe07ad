// Uses the calls that neither ptp4l nor ptpd makes. Each line is "what: results | nanoseconds that it took".
// The results do not depend on the machine's speed, since of two times that compete, one is always 1000 s away.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#define MS 1000000L
#define SHOW(format, ...) (printf(format, ##__VA_ARGS__), lap())

static long since;
static volatile int alarms;

static long now(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec * 1000 * MS + time.tv_nsec;
}

static struct timespec spec(long ns) { return (struct timespec){ns / (1000 * MS), ns % (1000 * MS)}; }

static void lap(void) {
  printf(" | %ld\n", now(CLOCK_MONOTONIC) - since);
  since = now(CLOCK_MONOTONIC);
}

static const char *outcome(long result) {
  static char texts[8][24];
  static int next;
  char *text = texts[next++ % 8];
  sprintf(text, "%ld", result);
  return result == -1 ? strerrorname_np(errno) : text;
}

static int timer(long ms, long every_ms, int flags) {
  int fd = timerfd_create(CLOCK_MONOTONIC, flags);
  timerfd_settime(fd, 0, &(struct itimerspec){spec(every_ms * MS), spec(ms * MS)}, 0);
  return fd;
}

static void count_alarm(int signal) { alarms++; }

// It repeats, so that a wait which begins late is still interrupted.
static void alarm_every(long ms) { setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000 * ms}, {0, 1000 * ms}}, 0); }

static void sleeps(void) {
  SHOW("nanosleep: %s", outcome(nanosleep(&(struct timespec){0, 20 * MS + 7}, 0)));
  SHOW("nanosleep, bad time: %s", outcome(nanosleep(&(struct timespec){0, 1000 * MS}, 0)));
  struct timespec until = spec(since + 30 * MS);
  SHOW("absolute sleep: %d", clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, 0));
  SHOW("absolute sleep, past: %d", clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, 0));
}

static void timers(void) {
  long count = 0;
  struct itimerspec left;
  const char *result = outcome(read(timer(20, 0, 0), &count, 8));
  SHOW("timerfd: %s %ld", result, count);
  int fd = timer(1000000, 0, TFD_NONBLOCK);
  SHOW("timerfd, early: %s", outcome(read(fd, &count, 8)));
  SHOW("timerfd, no room: %s", outcome(read(timer(1, 0, 0), &count, 4)));
  timerfd_settime(fd, 0, &(struct itimerspec){}, &left);
  SHOW("timerfd, disarmed: %d", left.it_value.tv_sec > 900);
  fd = timer(10, 10, 0);
  usleep(35000);
  read(fd, &count, 8);
  timerfd_gettime(fd, &left);
  long most = (now(CLOCK_MONOTONIC) - since) / (10 * MS);
  SHOW("timerfd, periodic: %d %ld", count >= 3 && count <= most, left.it_interval.tv_nsec);
}

static void polls(void) {
  struct pollfd two[] = {{timer(1000000, 0, 0), POLLIN}, {timer(20, 0, 0), POLLIN}, {-1, POLLIN}};
  int ready = ppoll(two, 3, 0, 0);
  SHOW("ppoll: %d %d %d %d", ready, two[0].revents, two[1].revents, two[2].revents);
  SHOW("ppoll, timeout: %d", ppoll(two, 1, &(struct timespec){0, 15 * MS + 1}, 0));

  fd_set set = {};
  struct timeval left = {0, 25000};
  FD_SET(two[0].fd, &set);
  ready = select(FD_SETSIZE, &set, 0, 0, &left);
  SHOW("select, timeout: %d %d %ld", ready, FD_ISSET(two[0].fd, &set), left.tv_usec);

  int epoll = epoll_create1(0), soon = timer(20, 0, 0);
  struct epoll_event events[2] = {{EPOLLIN, {.u64 = 5}}, {EPOLLIN, {.u64 = 0x123456789abcdef}}};
  epoll_ctl(epoll, EPOLL_CTL_ADD, two[0].fd, events);
  epoll_ctl(epoll, EPOLL_CTL_ADD, soon, events + 1);
  ready = epoll_wait(epoll, events, 2, -1);
  SHOW("epoll: %d %d %lx", ready, events[0].events, events[0].data.u64);
  SHOW("epoll, still ready: %d", epoll_wait(epoll, events, 2, -1));
  SHOW("epoll, added twice: %s", outcome(epoll_ctl(epoll, EPOLL_CTL_ADD, soon, events)));
  epoll_ctl(epoll, EPOLL_CTL_DEL, soon, 0);
  SHOW("epoll, removed: %d", epoll_wait(epoll, events, 2, 10));
  SHOW("epoll, not added: %s", outcome(epoll_ctl(epoll, EPOLL_CTL_MOD, soon, events)));
  epoll_ctl(epoll, EPOLL_CTL_ADD, soon, events);
  close(soon);
  timer(1, 0, 0);
  SHOW("epoll, closed: %d", epoll_wait(epoll, events, 2, 10));
}

static void signals(void) {
  struct timespec left;
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = count_alarm}, 0);
  alarm_every(20);
  const char *result = outcome(nanosleep(&(struct timespec){1000, 0}, &left));
  alarm_every(0);
  SHOW("setitimer, in a sleep: %s %d %d", result, alarms > 0, left.tv_sec > 900 && left.tv_sec < 1000);
  alarm_every(30);
  result = outcome(poll(0, 0, -1));
  alarm_every(0);
  SHOW("setitimer, in poll: %s", result);

  long count;
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = count_alarm, .sa_flags = SA_RESTART}, 0);
  alarm_every(10);
  SHOW("setitimer, restarting a read: %s", outcome(read(timer(35, 0, 0), &count, 8)));
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGALRM);
  sigprocmask(SIG_BLOCK, &blocked, 0);
  SHOW("setitimer, blocked: %s", outcome(poll(0, 0, 25)));
  signal(SIGALRM, SIG_IGN);
  sigprocmask(SIG_UNBLOCK, &blocked, 0);
  SHOW("setitimer, ignored: %s", outcome(poll(0, 0, 25)));
  alarm_every(0);
}

// On a real kernel it hears itself over the loopback. On the emulated one it hears its neighbour, which does the same.
static void messages(int fd, struct sockaddr_in own) {
  unsigned char header[34] = {0, 2, 0, 44}, body[10] = {0, 0, 0, 0, 0, 9}, got[2][40] = {};
  struct iovec sent[] = {{header, 34}, {body, 10}}, rooms[] = {{got[0], 4}, {got[1], 36}};
  SHOW("sendmsg: %s", outcome(sendmsg(fd, &(struct msghdr){&own, sizeof own, sent, 2}, 0)));
  SHOW("sendmsg, no address: %s", outcome(sendmsg(fd, &(struct msghdr){0, 0, sent, 2}, 0)));
  struct msghdr message = {0, 0, rooms, 2};
  const char *result = outcome(recvmsg(fd, &message, MSG_PEEK));
  printf("recvmsg: %s %d %d %d\n", result, message.msg_flags, got[0][3], got[1][35]);
  printf("recv: %s\n", outcome(recv(fd, got, 10, MSG_TRUNC)));
  printf("recv, empty: %s\n", outcome(recv(fd, got, 10, MSG_DONTWAIT)));
}

int main(int count, char **arguments) {
  struct sockaddr_in own = {AF_INET, htons(319), {htonl(INADDR_LOOPBACK)}};
  int fd = socket(AF_INET, SOCK_DGRAM, 0);
  if (bind(fd, (struct sockaddr *)&own, sizeof own)) return 2;
  since = now(CLOCK_MONOTONIC);
  sleeps();
  timers();
  polls();
  signals();
  messages(fd, own);
  // ptpemu names an interface, and expects a daemon to stay.
  if (count > 1) pause();
}
