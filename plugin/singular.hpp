// Singular's headers, less their macros that break other code. Include this file last.
#pragma once

#include <Singular/libsingular.h>
// The other headers need the configuration that the first one brings.
#include <Singular/feOpt.h>
#include <Singular/ipconv.h>
#include <Singular/lists.h>

#undef loop
#undef assume
