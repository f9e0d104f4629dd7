#include "plugin/home.h"
