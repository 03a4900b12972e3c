/* ini.h: the text of an INI file to its entries, in order and with repeats, through iniparser. */
#ifndef GLYPHD_INI_H
#define GLYPHD_INI_H

#include "common/config.h"

enum { INI_MAX_ENTRIES = 10000 };

/* What an entry's value does not tell about its line. */
struct ini_detail {
	char *comment;	     /* what followed a value without quotes, from its # or ; on, or NULL */
	bool no_value;	     /* nothing follows the =, not even "" */
	bool lost_backslash; /* one that may have been meant to stay */
	bool replaced;	     /* set by config_fall_back() */
};

struct ini {
	struct config_entry *entries; /* with section names in lower case */
	struct ini_detail *details;   /* one for each entry */
	size_t count;
	bool for_lcdproc; /* so in quotes every backslash is an escape */
};

/* Overwrites text, which is UTF-8. Messages call it `name`. Call ini_free() either way. */
int ini_parse(struct ini *ini, const char *name, char *text, struct error *err);
void ini_free(struct ini *ini);

#endif
