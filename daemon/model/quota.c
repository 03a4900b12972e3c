#include "daemon/model/quota.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/model/heap.h"

/* What a block takes beside its size. Most are in an index, so each pays for a node of one. */
enum { MALLOC_HEADER = sizeof(size_t), MALLOC_STEP = 16, TREE_NODE = 32 };

/* No quota of a client has room for a larger block, so two words are enough for its header. */
enum { SIZE_MASK = (1 << 22) - 1, UNCHARGED_MASK = (1 << 10) - 1 };

struct block_header {
	struct quota *quota;
	unsigned size : 22; /* with this header */
	unsigned uncharged : 10;
};

static size_t cost(const struct quota *quota, struct block_header block)
{
	const size_t size = block.size;

	if (!quota->is_total || size == 0)
		return size - block.uncharged;
	return (size + MALLOC_HEADER + MALLOC_STEP - 1) / MALLOC_STEP * MALLOC_STEP + TREE_NODE;
}

static void charge(struct quota *quota, struct block_header before, struct block_header after)
{
	for (; quota; quota = quota->within)
		quota->used = quota->used - cost(quota, before) + cost(quota, after);
}

static bool allows(const struct quota *quota, struct block_header before, struct block_header after)
{
	const size_t used = quota->used - cost(quota, before) + cost(quota, after);

	if (after.size < before.size)
		return true;
	return used <= quota->limit_mib << 20 &&
	       (!quota->is_total || heap_has_room(cost(quota, after)));
}

static void *resize(struct quota *quota, void *block, size_t size, size_t uncharged,
		    struct error *err)
{
	struct block_header *header = block ? (struct block_header *)block - 1 : NULL;
	const struct block_header before = header ? *header : (struct block_header){ 0 };

	size += sizeof(*header);
	assert(uncharged <= UNCHARGED_MASK);

	const struct block_header after = { quota, size & SIZE_MASK, uncharged & UNCHARGED_MASK };

	if (size == before.size)
		return block;
	for (const struct quota *q = quota; q; q = q->within) {
		if (size > SIZE_MASK || !allows(q, before, after)) {
			error_format(err, "too much stored text: the limit is %zu MiB %s",
				     q->limit_mib, q->scope);
			return NULL;
		}
	}
	header = realloc(header, size);
	if (!header) {
		error_format(err, "the server is out of memory");
		return NULL;
	}
	if (size > before.size)
		memset((char *)header + before.size, 0, size - before.size);
	*header = after;
	charge(quota, before, after);
	return header + 1;
}

void *quota_resize(struct quota *quota, void *block, size_t size, struct error *err)
{
	return resize(quota, block, size, 0, err);
}

void *quota_new(struct quota *quota, size_t size, size_t uncharged, struct error *err)
{
	return resize(quota, NULL, size, uncharged, err);
}

char *quota_strdup(struct quota *quota, const char *text, struct error *err)
{
	const size_t size = strlen(text) + 1;
	char *copy = quota_resize(quota, NULL, size, err);

	return copy ? memcpy(copy, text, size) : NULL;
}

void quota_free(void *block)
{
	if (!block)
		return;

	struct block_header *header = (struct block_header *)block - 1;

	charge(header->quota, *header, (struct block_header){ 0 });
	free(header);
}
