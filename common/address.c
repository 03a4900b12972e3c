#include "common/address.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

bool address_parse(const char *text, int port, struct address *address)
{
	memset(address, 0, sizeof(*address));
	if (inet_pton(AF_INET, text, &address->v4.sin_addr) == 1) {
		address->v4.sin_family = AF_INET;
		address->v4.sin_port = htons((uint16_t)port);
		address->length = sizeof(address->v4);
	} else if (inet_pton(AF_INET6, text, &address->v6.sin6_addr) == 1) {
		address->v6.sin6_family = AF_INET6;
		address->v6.sin6_port = htons((uint16_t)port);
		address->length = sizeof(address->v6);
	}
	return address->length > 0;
}

int address_lookup(const char *host, int port, int flags, struct addrinfo **addresses)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM,
					.ai_flags = AI_NUMERICSERV | flags };
	char service[12];

	snprintf(service, sizeof(service), "%d", port);
	/* No name gives the loopback addresses, even on a small system that has no /etc/hosts. */
	return getaddrinfo(strcmp(host, "localhost") == 0 ? NULL : host, service, &hints,
			   addresses);
}

const char *address_text(const struct address *address, char out[ADDRESS_TEXT_SIZE])
{
	const struct sockaddr_un *local = &address->local;
	char host[INET6_ADDRSTRLEN];

	if (address->any.sa_family == AF_UNIX)
		snprintf(out, ADDRESS_TEXT_SIZE, "%.*s", (int)sizeof(local->sun_path),
			 *local->sun_path ? local->sun_path : "local");
	else if (address->any.sa_family == AF_INET)
		snprintf(out, ADDRESS_TEXT_SIZE, "%s:%d",
			 inet_ntop(AF_INET, &address->v4.sin_addr, host, sizeof(host)),
			 ntohs(address->v4.sin_port));
	else
		snprintf(out, ADDRESS_TEXT_SIZE, "[%s]:%d",
			 inet_ntop(AF_INET6, &address->v6.sin6_addr, host, sizeof(host)),
			 ntohs(address->v6.sin6_port));
	return out;
}
