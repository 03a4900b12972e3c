dist_man_MANS += docs/glyphd.8
nodist_man_MANS = glyphd.conf.5
CLEANFILES += glyphd.conf.5

glyphd.conf.5: docs/man.awk docs/configuration.md
	$(AM_V_GEN)$(AWK) -f $(srcdir)/docs/man.awk $(srcdir)/docs/configuration.md >$@.new && mv $@.new $@
