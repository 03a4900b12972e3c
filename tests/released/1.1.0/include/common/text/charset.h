/* charset.h: the ways in which a client's bytes can stand for characters. */
#ifndef GLYPHD_CHARSET_H
#define GLYPHD_CHARSET_H

#include <stdbool.h>
#include <stdint.h>

enum charset {
	CHARSET_LATIN1,
	CHARSET_UTF8,
	CHARSET_KOI8_R,
	CHARSET_CP1251,
	CHARSET_ISO8859_5,
	CHARSET_RAW, /* byte N is character N, controls too, for a driver that passes them on */
	CHARSET_ISO8859_2,
};

struct encoding {
	enum charset charset;
	bool fixed; /* if not, text that is valid UTF-8 is taken as that, except in CHARSET_RAW */
};

/* What one byte stands for by itself. For CHARSET_UTF8 that is its meaning in Latin-1. */
uint32_t charset_character(enum charset charset, uint8_t byte);

#endif
