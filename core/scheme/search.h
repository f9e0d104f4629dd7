#include "plugin/search.h"
