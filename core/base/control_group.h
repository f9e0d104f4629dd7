/* The limits of this process's control groups, version 1 or 2: those of a container or a Slurm job.
 * Each is the least over the group and its ancestors, and INFINITY where there is none. `root` is
 * the folder that holds proc/ and sys/: "" for the system's own. */
#ifndef PINTLAB_BASE_CONTROL_GROUP_H
#define PINTLAB_BASE_CONTROL_GROUP_H

double pl_control_group_bytes(const char *root);

/* The CPU time that it may take in each second, in seconds. */
double pl_control_group_cpus(const char *root);

#endif
