#include "postgres.h"

#include "base/copies.h"

CopyReports copy_reports = {.least = SIZE_MAX};
