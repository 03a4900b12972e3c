# A folder for each release has its headers and configs that were written for it. They never change.
check_PROGRAMS += tests/released/driver tests/released/module_1_0.so tests/released/module_1_1.so
TESTS += tests/released/driver tests/released/configs.sh
EXTRA_DIST += tests/released/1.0.0 tests/released/1.1.0 tests/released/configs.sh

tests_released_driver_LDADD = $(test_libs) $(driver_libs)

# As a third party would build them: without today's headers, and without sanitizers.
module_cppflags = -D_POSIX_C_SOURCE=200809L
module_cflags = -std=c11 -fPIC -Wall -Wextra -Wconversion $(WERROR_CFLAGS)

tests_released_module_1_0_so_SOURCES = tests/released/module_1_0.c
tests_released_module_1_0_so_CPPFLAGS = $(module_cppflags)
tests_released_module_1_0_so_CFLAGS = $(module_cflags)
tests_released_module_1_0_so_LDFLAGS = -shared

tests_released_module_1_1_so_SOURCES = tests/released/module_1_1.c
tests_released_module_1_1_so_CPPFLAGS = $(module_cppflags)
tests_released_module_1_1_so_CFLAGS = $(module_cflags)
tests_released_module_1_1_so_LDFLAGS = -shared
