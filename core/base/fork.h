#ifndef PINTLAB_BASE_FORK_H
#define PINTLAB_BASE_FORK_H

/* A child process has none of OpenMP's idle threads, and libgomp would wait for them forever. After
 * this call, each fork of the process first ends them; they start again when they are needed. */
void pl_threads_survive_forks(void);

#endif
