noinst_LIBRARIES += libdaemon.a
libdaemon_a_SOURCES = \
	daemon/flags.c daemon/flags.h \
	daemon/health.h \
	daemon/limits.h \
	daemon/loop.c daemon/loop.h \
	daemon/test_pattern.c daemon/test_pattern.h \
	daemon/test_report.c daemon/test_report.h \
	daemon/server.c daemon/server.h \
	daemon/settings.c daemon/settings.h \
	daemon/state.c daemon/state.h \
	daemon/state_file.c daemon/state_file.h \
	daemon/display/display.c daemon/display/display.h \
	daemon/display/worker.c daemon/display/worker.h \
	daemon/menu/editor.c daemon/menu/editor.h \
	daemon/menu/item.c daemon/menu/item.h \
	daemon/menu/menu.c daemon/menu/menu.h \
	daemon/menu/options_menu.c daemon/menu/options_menu.h \
	daemon/model/area.h \
	daemon/model/client.c daemon/model/client.h \
	daemon/model/environment.c daemon/model/environment.h \
	daemon/model/heap.c daemon/model/heap.h \
	daemon/model/icon.c daemon/model/icon.h \
	daemon/model/index.c daemon/model/index.h \
	daemon/model/keypress.c daemon/model/keypress.h \
	daemon/model/keys.c daemon/model/keys.h \
	daemon/model/light.c daemon/model/light.h \
	daemon/model/message.c daemon/model/message.h \
	daemon/model/model.c daemon/model/model.h \
	daemon/model/motion.c daemon/model/motion.h \
	daemon/model/quota.c daemon/model/quota.h \
	daemon/model/schedule.c daemon/model/schedule.h \
	daemon/model/screen.c daemon/model/screen.h \
	daemon/model/scroll.c daemon/model/scroll.h \
	daemon/model/widget.c daemon/model/widget.h \
	daemon/model/wording.c daemon/model/wording.h \
	daemon/net/backlog.c daemon/net/backlog.h \
	daemon/net/plan.c daemon/net/plan.h \
	daemon/net/connection.c daemon/net/connection.h \
	daemon/net/listener.c daemon/net/listener.h \
	daemon/net/socket_state.c daemon/net/socket_state.h \
	daemon/protocol/argument.c daemon/protocol/argument.h \
	daemon/protocol/cmd_client.c \
	daemon/protocol/cmd_inspect.c \
	daemon/protocol/cmd_menu.c \
	daemon/protocol/cmd_message.c \
	daemon/protocol/cmd_screen.c \
	daemon/protocol/cmd_widget.c \
	daemon/protocol/command.c daemon/protocol/command.h \
	daemon/protocol/lines.c daemon/protocol/lines.h \
	daemon/protocol/session.c daemon/protocol/session.h \
	daemon/protocol/watch.c daemon/protocol/watch.h \
	daemon/protocol/words.c daemon/protocol/words.h \
	daemon/render/canvas.c daemon/render/canvas.h \
	daemon/render/builtin.c daemon/render/builtin.h \
	daemon/render/menu.c daemon/render/menu.h \
	daemon/render/render.c daemon/render/render.h \
	daemon/render/shapes.c daemon/render/shapes.h \
	daemon/render/widgets.c daemon/render/widgets.h \
	daemon/system/host.c daemon/system/host.h \
	daemon/system/systemd.c daemon/system/systemd.h \
	daemon/system/process.c daemon/system/process.h
daemon_libs = libdaemon.a $(driver_libs)

bin_PROGRAMS += glyphd
glyphd_SOURCES = daemon/main.c
glyphd_LDADD = $(daemon_libs)
glyphd_LDFLAGS = $(AM_LDFLAGS) -Wl,--dynamic-list=$(srcdir)/drivers/exports.list
