/* For LD_PRELOAD: a flock that always succeeds, as it does between nodes that lock locally. */
int flock(int descriptor, int operation);

int flock(int descriptor, int operation)
{
    (void)descriptor;
    (void)operation;
    return 0;
}
