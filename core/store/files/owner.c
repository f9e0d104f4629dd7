#include "store/files/owner.h"

#include "base/clock.h"
#include "base/hash.h"
#include "store/layout.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/utsname.h>
#include <unistd.h>

enum { NODE_DIGITS = 16, TURN_SECONDS = 60, RETRY_MILLISECONDS = 20 };

/* Names this node, by a hash of the kernel's boot, the container and the host's name. A process id
 * is unique only within one boot and one container. */
static uint64_t node(void)
{
    static uint64_t hash;
    if (hash == 0) {
        char boot[64] = "", container[64] = "";
        struct utsname system = {0};
        FILE *stream = fopen("/proc/sys/kernel/random/boot_id", "re");
        if (stream != NULL) {
            (void)!fgets(boot, sizeof boot, stream);
            fclose(stream);
        }
        (void)!readlink("/proc/self/ns/pid", container, sizeof container - 1);
        (void)uname(&system);
        hash = pl_hash_text(pl_hash_text(pl_hash_text(0, boot), container), system.nodename);
    }
    return hash;
}

struct pl_owner pl_owner_self(void)
{
    struct pl_owner owner;
    snprintf(owner.text, sizeof owner.text, "%0*" PRIx64 "-%ld", NODE_DIGITS, node(),
             (long)getpid());
    return owner;
}

bool pl_owner_has_ended(const char *text)
{
    if (strncmp(text, pl_owner_self().text, NODE_DIGITS + 1) != 0) {
        return false;
    }
    const pid_t process = (pid_t)strtol(text + NODE_DIGITS + 1, NULL, 10);
    if (kill(process, 0) != 0) {
        return errno == ESRCH;
    }
    /* A zombie process has ended, and has no executable. */
    char path[64], target[1];
    snprintf(path, sizeof path, "/proc/%ld/exe", (long)process);
    return readlink(path, target, sizeof target) < 0 && errno == ENOENT &&
           access("/proc/self", F_OK) == 0;
}

static struct pl_owner holder_of(const char *link)
{
    struct pl_owner holder = {""};
    (void)!readlink(link, holder.text, sizeof holder.text - 1);
    return holder;
}

/* A process takes the turn by making a symbolic link whose target names it. Making a link is atomic
 * across nodes. */
static void take_link(const char *link)
{
    struct pl_owner last = {""};
    double since = pl_seconds();
    while (symlink(pl_owner_self().text, link) != 0 && errno == EEXIST) {
        const struct pl_owner holder = holder_of(link);
        if (strcmp(holder.text, last.text) != 0) {
            last = holder;
            since = pl_seconds();
        }
        if (!pl_owner_has_ended(holder.text) && pl_seconds() < since + TURN_SECONDS) {
            (void)poll(NULL, 0, RETRY_MILLISECONDS);
        } else if (strcmp(holder_of(link).text, holder.text) == 0 && unlink(link) != 0 &&
                   errno != ENOENT) {
            return;
        }
    }
}

/* Takes the kernel's lock before the link. Among the processes that see that lock, a turn may last
 * any time; only a link expires. */
int pl_turn_take(const char *folder)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/" PL_TURN_LOCK_FILE, folder);
    const int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (lock >= 0) {
        (void)flock(lock, LOCK_EX);
        snprintf(path, sizeof path, "%s/" PL_TURN_FILE, folder);
        take_link(path);
    }
    return lock;
}

void pl_turn_end(const char *folder, int lock)
{
    char link[PATH_MAX];
    snprintf(link, sizeof link, "%s/" PL_TURN_FILE, folder);
    if (strcmp(holder_of(link).text, pl_owner_self().text) == 0) {
        (void)unlink(link);
    }
    if (lock >= 0) {
        close(lock);
    }
}
