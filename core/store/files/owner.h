/* The process that owns a draft or a lock, named in the file system itself. The kernel's locks are
 * not enough: on Lustre with localflock, and NFS with local_lock, they hold on one node only.
 */
#ifndef PINTLAB_STORE_FILES_OWNER_H
#define PINTLAB_STORE_FILES_OWNER_H

#include <stdbool.h>

/* "NODE-PROCESS", fit for a file's name. */
struct pl_owner {
    char text[80];
};
struct pl_owner pl_owner_self(void);

/* Whether the process named at the start of the text is known to have ended. That is never known of
 * a process on another node. */
bool pl_owner_has_ended(const char *text);

/* Waits until no other process, on any node, has this folder's turn to report. Another node's turn
 * is taken from it after a minute. Returns what pl_turn_end takes: -1 if the folder is read-only.
 */
int pl_turn_take(const char *folder);
void pl_turn_end(const char *folder, int lock);

#endif
