noinst_LIBRARIES += libclient.a libglyphctl.a libglyphexec.a libglyphstat.a
bin_PROGRAMS += glyphctl glyphexec glyphstat

client_libs = libclient.a $(common_libs) $(JSON_LIBS)
libclient_a_SOURCES = \
	clients/lib/connection.c clients/lib/connection.h \
	clients/lib/custom.c clients/lib/custom.h \
	clients/lib/custom_screen.c clients/lib/custom_screen.h \
	clients/lib/job.c clients/lib/job.h \
	clients/lib/lines.c clients/lib/lines.h \
	clients/lib/lookup.c clients/lib/lookup.h \
	clients/lib/page.c clients/lib/page.h \
	clients/lib/picture.c clients/lib/picture.h \
	clients/lib/program.c clients/lib/program.h \
	clients/lib/quote.c clients/lib/quote.h \
	clients/lib/screen.c clients/lib/screen.h \
	clients/lib/template.h clients/lib/template_draw.c clients/lib/template_parse.c \
	clients/lib/thread.c clients/lib/thread.h \
	clients/lib/value.c clients/lib/value.h \
	clients/lib/values.c clients/lib/values.h

glyphctl_SOURCES = clients/glyphctl/main.c
glyphctl_LDADD = libglyphctl.a $(client_libs)
libglyphctl_a_SOURCES = \
	clients/glyphctl/exchange.c clients/glyphctl/exchange.h \
	clients/glyphctl/input.c clients/glyphctl/input.h \
	clients/glyphctl/options.h \
	clients/glyphctl/report.c clients/glyphctl/report.h \
	clients/glyphctl/request.c \
	clients/glyphctl/stream.c

glyphexec_SOURCES = clients/glyphexec/main.c
glyphexec_LDADD = libglyphexec.a $(client_libs)
libglyphexec_a_SOURCES = \
	clients/glyphexec/launcher.c clients/glyphexec/launcher.h \
	clients/glyphexec/menu.c clients/glyphexec/menu.h \
	clients/glyphexec/notice.c clients/glyphexec/notice.h \
	clients/glyphexec/parameter.c clients/glyphexec/parameter.h

glyphstat_SOURCES = clients/glyphstat/main.c
glyphstat_LDADD = libglyphstat.a $(client_libs)
libglyphstat_a_SOURCES = \
	clients/glyphstat/catalog.c clients/glyphstat/catalog.h \
	clients/glyphstat/layout/about_exec.c \
	clients/glyphstat/layout/card.c clients/glyphstat/layout/card.h \
	clients/glyphstat/layout/clocks.c \
	clients/glyphstat/layout/figure.c clients/glyphstat/layout/figure.h \
	clients/glyphstat/layout/hardware.c \
	clients/glyphstat/layout/interfaces.c \
	clients/glyphstat/layout/layout.h \
	clients/glyphstat/layout/overview.c \
	clients/glyphstat/layout/processor.c \
	clients/glyphstat/layout/storage.c \
	clients/glyphstat/lcdproc_conf.c clients/glyphstat/lcdproc_conf.h \
	clients/glyphstat/monitor.c clients/glyphstat/monitor.h \
	clients/glyphstat/sample/battery.c \
	clients/glyphstat/sample/cpu.c \
	clients/glyphstat/sample/disks.c \
	clients/glyphstat/sample/file.c \
	clients/glyphstat/sample/machine.h \
	clients/glyphstat/sample/memory.c \
	clients/glyphstat/sample/mount_point.c \
	clients/glyphstat/sample/network.c \
	clients/glyphstat/sample/sampler.c clients/glyphstat/sample/sampler.h \
	clients/glyphstat/sample/sensors.c \
	clients/glyphstat/sample/sources.h \
	clients/glyphstat/screen_state.c clients/glyphstat/screen_state.h \
	clients/glyphstat/settings.c clients/glyphstat/settings.h \
	clients/glyphstat/snapshot.c clients/glyphstat/snapshot.h \
	clients/glyphstat/templates.c clients/glyphstat/templates.h \
	clients/glyphstat/value/built_in.c clients/glyphstat/value/built_in.h \
	clients/glyphstat/value/command_reader.c \
	clients/glyphstat/value/file_reader.c \
	clients/glyphstat/value/reader.h \
	clients/glyphstat/value/source.c clients/glyphstat/value/source.h

EXTRA_DIST += conf/glyphexec.conf conf/glyphstat.conf
dist_man_MANS += \
	clients/glyphctl/glyphctl.1 \
	clients/glyphexec/glyphexec.1 clients/glyphexec/glyphexec.conf.5 \
	clients/glyphstat/glyphstat.1 clients/glyphstat/glyphstat.conf.5
