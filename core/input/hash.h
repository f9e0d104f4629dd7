/* The hash lives in base. */
#include "base/hash.h"
