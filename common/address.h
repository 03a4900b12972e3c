/* address.h: the address of a socket, from text or a host's name, and back to text. */
#ifndef GLYPHD_COMMON_ADDRESS_H
#define GLYPHD_COMMON_ADDRESS_H

#include <netdb.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <sys/un.h>

enum { ADDRESS_TEXT_SIZE = 128 };

struct address {
	union {
		struct sockaddr any;
		struct sockaddr_in v4;
		struct sockaddr_in6 v6;
		struct sockaddr_un local;
	};
	socklen_t length;
};

/* Takes an IPv4 or IPv6 address in numbers. On failure, *address is all zeros. */
bool address_parse(const char *text, int port, struct address *address);
/* getaddrinfo() for a TCP server, with its flags and its result. localhost needs no resolver. */
int address_lookup(const char *host, int port, int flags, struct addrinfo **addresses);
/* Such as 127.0.0.1:13666, [::1]:13666 or a path. Returns out. */
const char *address_text(const struct address *address, char out[ADDRESS_TEXT_SIZE]);

#endif
