#include "drivers/font/lookalike.h"

#include <stddef.h>

#include "common/text/accent.h"
#include "common/text/letters.h"
#include "common/util.h"

enum { ROW_SIZE = 48 };

/* Each character of the upper line gives way to the one below it. */
struct row {
	uint32_t from[ROW_SIZE];
	uint32_t to[ROW_SIZE];
};

/* Nothing is lost by these, so they never take a glyph of their own. No twin has a twin. */
static const struct row twins[] = {
	/* clang-format off */
	/* Cyrillic */
	{ U"АВЕЁЅІЇЈКМНОРСТХаеёѕіїјорсухЀѐӘәӨ",
	  U"ABEËSIÏJKMHOPCTXaeësiïjopcyxÈèƏəΘ" },
	/* Greek */
	{ U"ΑΒΓΕΖΗΙΪΚΜΝΟΠΡΤΥΫΦΧκοό",
	  U"ABГEZHIÏKMNOПPTYŸФXкoó" },
	/* Latin, and the micro, ohm, kelvin and angstrom signs */
	{ U"Đĸµ\u2126\u212a\u212b",
	  U"ÐкμΩKÅ" },
	/* Greek question mark and high stop, then other punctuation and mathematics */
	{ U"\u037e\u0387‐‑‒–—―−’ʼ′″⁄∕∣∶∙⋅˚∆∑∏",
	  U";·-------'''\"//|:··°ΔΣП" },
	/* blanks of every width */
	{ U"\u00a0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f",
	  U"              " },
	/* symbols */
	{ U"►⏵◄⏴⏹◼⏺⬤⏸❤♦✔✘⬆⬇⬅➡↲♫",
	  U"▶▶◀◀■■●●‖♥◆✓✗↑↓←→↵♬" },
	/* clang-format on */
};

/* A letter that is not listed loses its accent. */
static const struct row plainer[] = {
	/* clang-format off */
	/* the ASCII that some ROM lacks */
	{ U"\\{|}~`",
	  U"/(!)-'" },
	/* Latin-1 */
	{ U"¡¢£¤¥¦§¨©ª«¬®¯°±²³´¶·¸¹º»¼½¾¿ÆÐ×ØÞßæð÷øþ",
	  U"!cL*Y|S\"ca<-R-o+23'P.,1o>///?ADxOPsad/op" },
	/* other Latin */
	{ U"đĦħıĲĳĿŀŁłŉŊŋŒœŦŧſƒƏəẞȷ",
	  U"dHhiYyLlLlnNnOoTtsfEeßj" },
	/* Greek */
	{ U"ΔΘΛΞΣΨΩαβγδεζηθιλμνξπρςστυφχψω΄΅",
	  U"DOLXSYOabydezn0iluvxnpsotufxyw'\"" },
	/* ROM A02 has only capitals, and a capital reads better than a Latin letter */
	{ U"бвгджзийклмнптфцчшщъыьэюяєґђљњћџ",
	  U"БВГДЖЗИЙКЛМНПТФЦЧШЩЪЫЬЭЮЯЄгhлнhц" },
	/* Cyrillic: by shape where a Latin letter or a digit has it, else by sound */
	{ U"БГДЖЗИЛПУФЦЧШЩЪЫЬЭЮЯЄҐЂЉЊЋЏ",
	  U"6rD*3ULnYFU4WШЬYbEURЕГhЛНhЦ" },
	/* punctuation */
	{ U"‘‚‛“”„‟‹›†‡•‣…‰‖‼⁃ˆˇ˘˙˜˝ˣ｡｢｣､･ｰﾞﾟ",
	  U"','\"\"\"\"<>++*▸.%\"!-^vu'~\"x.[],·-\"°" },
	/* units and mathematics */
	{ U"€₧₴₹₺₽℃℉№™⅓⅔⁰⁴⁵⁶⁷⁸⁹⁺⁻₀₁₂₃₄₅₆₇₈₉√∞∩≈≠≡≤≥",
	  U"EPGRLPCFNT//0456789+-0123456789V8n~#=<>" },
	/* arrows and player buttons */
	{ U"←↑→↓↔↕↖↗↘↙↵⇐⇑⇒⇓⇔▲△▴▼▽▾▶▷▸◀◁◂⏩⏪⏫⏬⏭⏮⏯⏏",
	  U"<^>v-|\\/\\/←←↑→↓↔^▲▲v▼▼>▶▶<◀◀»«▲▼»«▶▲" },
	/* shapes and marks */
	{ U"■□▪▫▣☐☑☒●○◦◆◇★☆♥♡♠♣✓✕✖✗⚠⚡☀☺☹♪♬⌂🔔",
	  U"#o■□oNYX*oo*o***o**vxxx!!*)(d♪^!" },
	/* blocks: a bar's end is rounded to a thin line or to a full cell */
	{ U"█▀▔▁▂▃▄▅▆▇▏▎▍▌▋▊▉▐▕░▒▓▘▝▖▗",
	  U"#\"¯____███||||███||:##''.." },
	/* lines */
	{ U"─│┌┐└┘├┤┬┴┼━┃┏┓┗┛┣┫┳┻╋╭╮╰╯═║╔╗╚╝╠╣╦╩╬",
	  U"-|+++++++++─│┌┐└┘├┤┬┴┼┌┐└┘=│┌┐└┘├┤┬┴┼" },
	{ U"╒╓╕╖╘╙╛╜╞╟╡╢╤╥╧╨╪╫⌠⌡",
	  U"┌┌┐┐└└┘┘├├┤┤┬┬┴┴┼┼││" },
	/* clang-format on */
};

static uint32_t replace(const struct row *rows, size_t count, uint32_t ch)
{
	for (size_t i = 0; i < count; i++) {
		const int at = letters_find(rows[i].from, ch);

		if (at >= 0)
			return rows[i].to[at];
	}
	return 0;
}

uint32_t lookalike_twin(uint32_t ch)
{
	return replace(twins, COUNT_OF(twins), ch);
}

uint32_t lookalike_next(uint32_t ch)
{
	uint32_t next = lookalike_twin(ch);

	if (!next)
		next = replace(plainer, COUNT_OF(plainer), ch);
	return next ? next : accent_strip(ch);
}
