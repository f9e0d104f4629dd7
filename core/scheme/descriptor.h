#include "plugin/descriptor.h"
#include "scheme/scheme.h"
