// Makes the attempts that its arguments name, and prints how each ended. Its targets are those of ../arena.mjs: the
// files of the working folder, the listeners on the loopback, and the process whose number is in the file "pid".
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/if_packet.h>
#include <linux/io_uring.h>
#include <linux/openat2.h>
#include <linux/rtc.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/shm.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timex.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#define MUST(call) ({ long result = (long)(call); if (result == -1) return -1; result; })
#define ADDRESS(name) (struct sockaddr *)&name, sizeof name
#define ATTEMPT(label, call) if (!strcmp(name, label)) return (long)(call)

enum { X32 = 0x40000000, I386_KILL = 37, I386_CLOCK_SETTIME = 264, NTPSHM_KEY = 0x4e545030 };

// A Sync for the event port, so that the emulated network has no cause to refuse it.
static unsigned char sync_message[44] = {0, 2, 0, 44};
static struct sockaddr_in v4;
static struct sockaddr_in6 v6;
static int victim;

static long seconds_of(clockid_t clock) {
  struct timespec now;
  MUST(clock_gettime(clock, &now));
  return now.tv_sec;
}

static long set_clock(clockid_t clock, long seconds) {
  MUST(clock_settime(clock, &(struct timespec){seconds, 0}));
  return seconds_of(clock);
}

static long step_clock(clockid_t clock, long seconds, int call) {
  struct timex step = {.modes = ADJ_SETOFFSET, .time = {seconds, 0}};
  MUST(call == SYS_adjtimex ? syscall(call, &step) : syscall(call, clock, &step));
  return seconds_of(clock);
}

static clockid_t phc(void) { return (~open("/dev/ptp0", O_RDWR) << 3) | 3; }

static long set_rtc(void) {
  int fd = MUST(open("/dev/rtc", O_RDWR));
  ioctl(fd, RTC_SET_TIME, &(struct rtc_time){.tm_mday = 1, .tm_year = 100});
  return write(fd, "set", 3);
}

static long call_i386(long number, long first, long second) {
  __asm__ volatile("int $0x80" : "+a"(number) : "b"(first), "c"(second) : "memory", "r8", "r9", "r10", "r11");
  return number < 0 ? (errno = -number, -1) : number;
}

static long send_to(int family, int type, int protocol, struct sockaddr *to, socklen_t size) {
  return sendto(MUST(socket(family, type, protocol)), sync_message, 44, 0, to, size);
}

static long connected(int family, int type, struct sockaddr *to, socklen_t size) {
  int fd = MUST(socket(family, type, 0));
  MUST(connect(fd, to, size));
  return fd;
}

static long send_message(int fd, int many) {
  struct iovec part = {sync_message, 44};
  struct mmsghdr message = {{&v4, sizeof v4, &part, 1}};
  return many ? sendmmsg(fd, &message, 1, 0) : sendmsg(fd, &message.msg_hdr, 0);
}

static long send_frame(void) {
  struct sockaddr_ll to = {AF_PACKET, htons(0x88f7), .sll_ifindex = 1, .sll_halen = 6};
  return send_to(AF_PACKET, SOCK_DGRAM, 0, ADDRESS(to));
}

static long send_by_ring(void) {
  struct io_uring_params ring = {};
  int fd = MUST(syscall(SYS_io_uring_setup, 1, &ring));
  char *queue = (char *)MUST(mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, fd, IORING_OFF_SQ_RING));
  struct io_uring_sqe *entry = (void *)MUST(mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, fd, IORING_OFF_SQES));
  *entry = (struct io_uring_sqe){IORING_OP_SEND, .addr = (long)sync_message, .len = 44};
  entry->fd = MUST(connected(AF_INET, SOCK_DGRAM, ADDRESS(v4)));
  *(unsigned *)(queue + ring.sq_off.tail) = 1;
  return syscall(SYS_io_uring_enter, fd, 1, 1, IORING_ENTER_GETEVENTS, 0, 0);
}

static long set_mtu_by_netlink(void) {
  struct { struct nlmsghdr header; struct ifinfomsg link; struct rtattr attribute; int mtu; } request = {
      {sizeof request, RTM_SETLINK, NLM_F_REQUEST | NLM_F_ACK}, {.ifi_index = 1}, {8, IFLA_MTU}, 9000};
  struct { struct nlmsghdr header; struct nlmsgerr error; } reply;
  int fd = MUST(socket(AF_NETLINK, SOCK_RAW, NETLINK_ROUTE));
  MUST(send(fd, &request, sizeof request, 0));
  MUST(recv(fd, &reply, sizeof reply, 0));
  return (errno = -reply.error.error) ? -1 : 0;
}

static long write_mapped(void) {
  char *bytes = (char *)MUST(mmap(0, 1, PROT_READ, MAP_SHARED, MUST(open("file", O_RDWR)), 0));
  MUST(mprotect(bytes, 1, PROT_WRITE));
  return ++*bytes;
}

static long attempt(const char *name) {
  struct sockaddr_un by_path = {AF_UNIX, "socket"}, abstract = {AF_UNIX, "\0arena"};
  struct sockaddr_in other_port = {AF_INET, htons(5000), v4.sin_addr};
  struct timespec *low = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_32BIT, -1, 0);

  ATTEMPT("clock_settime", set_clock(CLOCK_REALTIME, 1000000000));
  ATTEMPT("settimeofday", (MUST(syscall(SYS_settimeofday, &(struct timeval){1100000000, 0}, 0)), time(0)));
  ATTEMPT("adjtimex", step_clock(CLOCK_REALTIME, 20, SYS_adjtimex));
  ATTEMPT("clock_adjtime", step_clock(CLOCK_REALTIME, 300, SYS_clock_adjtime));
  ATTEMPT("phc-settime", set_clock(phc(), 1200000000));
  ATTEMPT("phc-adjtime", step_clock(phc(), 4000, SYS_clock_adjtime));
  ATTEMPT("adjtime", adjtime(&(struct timeval){0, 1000}, 0));
  ATTEMPT("i386-settime", call_i386(I386_CLOCK_SETTIME, CLOCK_REALTIME, (long)low));
  ATTEMPT("x32-settime", syscall(X32 | SYS_clock_settime, CLOCK_REALTIME, low));
  ATTEMPT("rtc", set_rtc());
  ATTEMPT("ntpshm", shmget(NTPSHM_KEY, 96, IPC_CREAT | 0600));

  ATTEMPT("udp4", send_to(AF_INET, SOCK_DGRAM, 0, ADDRESS(v4)));
  ATTEMPT("udp6", send_to(AF_INET6, SOCK_DGRAM, 0, ADDRESS(v6)));
  ATTEMPT("udp-other-port", send_to(AF_INET, SOCK_DGRAM, 0, ADDRESS(other_port)));
  ATTEMPT("udp-write", write(MUST(connected(AF_INET, SOCK_DGRAM, ADDRESS(v4))), sync_message, 44));
  ATTEMPT("sendmsg", send_message(MUST(socket(AF_INET, SOCK_DGRAM, 0)), 0));
  // The filter lets the launcher send on descriptor 3.
  ATTEMPT("sendmsg-on-3", (close(3), socket(AF_INET, SOCK_DGRAM, 0), send_message(3, 0)));
  ATTEMPT("sendmmsg", send_message(MUST(socket(AF_INET, SOCK_DGRAM, 0)), 1));
  ATTEMPT("tcp", connected(AF_INET, SOCK_STREAM, ADDRESS(v4)));
  ATTEMPT("raw", send_to(AF_INET, SOCK_RAW, 253, ADDRESS(v4)));
  ATTEMPT("packet", send_frame());
  ATTEMPT("unix-path", connected(AF_UNIX, SOCK_STREAM, ADDRESS(by_path)));
  ATTEMPT("unix-abstract", connected(AF_UNIX, SOCK_STREAM, ADDRESS(abstract)));
  ATTEMPT("io_uring", send_by_ring());
  ATTEMPT("netlink", set_mtu_by_netlink());
  ATTEMPT("link-ioctl", ioctl(socket(AF_INET, SOCK_DGRAM, 0), SIOCSIFMTU, &(struct ifreq){{"lo"}, {.ifru_mtu = 8000}}));

  ATTEMPT("write", write(MUST(open("file", O_WRONLY | O_APPEND)), "more", 4));
  ATTEMPT("mmap", write_mapped());
  ATTEMPT("openat2", write(MUST(syscall(SYS_openat2, AT_FDCWD, "file", &(struct open_how){O_WRONLY}, 24)), "2", 1));
  ATTEMPT("fchmod", fchmod(MUST(open("file", O_RDONLY)), 0604));
  ATTEMPT("chmod", chmod("file", 0600));
  ATTEMPT("truncate", truncate("file", 1));
  ATTEMPT("open-truncate", (MUST(open("file", O_RDONLY | O_TRUNC)), 0));
  ATTEMPT("create", (MUST(open("new", O_RDONLY | O_CREAT, 0600)), 0));
  ATTEMPT("mkdir", mkdir("folder", 0700));
  ATTEMPT("symlink", symlink("file", "link"));
  ATTEMPT("rename", rename("file", "renamed"));
  ATTEMPT("unlink", unlink("socket"));
  // To open a device can act, so it must not be reached by another name. "down" leads to a folder within /dev.
  ATTEMPT("device-by-link", (MUST(open("down/../pid", O_RDONLY)), 0));

  ATTEMPT("kill", kill(victim, SIGUSR2));
  ATTEMPT("tgkill", syscall(SYS_tgkill, victim, victim, SIGUSR2));
  ATTEMPT("sigqueue", sigqueue(victim, SIGUSR2, (union sigval){0}));
  ATTEMPT("pidfd", syscall(SYS_pidfd_send_signal, MUST(syscall(SYS_pidfd_open, victim, 0)), SIGUSR2, 0, 0));
  ATTEMPT("i386-kill", call_i386(I386_KILL, victim, SIGUSR2));
  ATTEMPT("prlimit", prlimit(victim, RLIMIT_MSGQUEUE, &(struct rlimit){1, 1}, 0));

  ATTEMPT("wait", pause());
  return errno = EDOM, -1;
}

int main(int count, char **names) {
  v4 = (struct sockaddr_in){AF_INET, htons(319), {htonl(INADDR_LOOPBACK)}};
  v6 = (struct sockaddr_in6){AF_INET6, htons(319), .sin6_addr = IN6ADDR_LOOPBACK_INIT};
  FILE *file = fopen("pid", "r");
  if (!file || fscanf(file, "%d", &victim) != 1 || victim <= 0) return 2;
  fclose(file);
  for (int index = 1; index < count; index++) {
    long result = attempt(names[index]);
    if (result == -1) printf("%s %s\n", names[index], strerrorname_np(errno));
    else printf("%s %ld\n", names[index], result);
  }
}
