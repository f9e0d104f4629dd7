/* The signals that ask a sweep to stop. */
#ifndef PINTLAB_RUNNER_STOP_H
#define PINTLAB_RUNNER_STOP_H

/* From here on SIGINT, SIGTERM and SIGHUP are only noted. A closed
 * pipe or a limit on file size gives an error, and no signal. */
void pl_stop_catch(void);

/* The three end the process at once again. */
void pl_stop_release(void);

/* Ends the process by the signal that was noted, if any, so that a shell's loop stops too. */
void pl_stop_obey(void);

/* The signal that was noted, or 0. */
int pl_stop_signal(void);

#endif
