#ifndef PINTLAB_BASE_CLOCK_H
#define PINTLAB_BASE_CLOCK_H

/* Seconds on a clock that never goes back. */
double pl_seconds(void);

#endif
