/* Blocking streams, which become AXI4-Stream ports. Under another compiler, such as gcc or clang,
 * they are queues on the heap, so that the same test bench runs there too. */
#ifndef LIDC_STREAM_H
#define LIDC_STREAM_H

/* Declares NAME as a stream of an integer or floating TYPE. An empty stream is {0}. */
#define LIDC_STREAM(NAME, TYPE) typedef struct { struct __lidc_queue queue; TYPE token; } NAME

/* The next token. A circuit waits for it; anywhere else, an empty stream is an error. */
#define lidc_read(s) \
  ((union { unsigned long long bits; __typeof__((s)->token) token; }){ \
       __lidc_pop(&(s)->queue, __LIDC_TOKEN(s))}.token)

/* Whether the token that was read last came with tlast. */
#define lidc_last(s) __lidc_last(&(s)->queue, __LIDC_TOKEN(s))

#define lidc_write(s, value) __lidc_push(&(s)->queue, __LIDC_TOKEN(s), __LIDC_BITS(s, value))

#define lidc_write_last(s, value, last) \
  __lidc_push_last(&(s)->queue, __LIDC_TOKEN(s), __LIDC_BITS(s, value), (last) != 0)

/* The tokens that wait. Only the test bench may ask, since no result depends on timing. */
#define lidc_size(s) __lidc_size(&(s)->queue)

/* The size of a token, and whether it is floating, signed or unsigned. */
#define __LIDC_TOKEN(s) \
  (int)sizeof((s)->token), \
      _Generic((s)->token, float: 'f', double: 'f', char: 's', signed char: 's', short: 's', \
               int: 's', long: 's', long long: 's', _Bool: 'u', unsigned char: 'u', \
               unsigned short: 'u', unsigned: 'u', unsigned long: 'u', unsigned long long: 'u')

#define __LIDC_BITS(s, value) \
  ((union { __typeof__((s)->token) token; __LIDC_WORD(s) bits; }){(value)}.bits)

#define __LIDC_WORD(s) \
  __typeof__(_Generic((s)->token, float: 0u, double: 0ull, default: (s)->token))

#ifdef __LIDC__

struct __lidc_queue { long number; };

unsigned long long __lidc_pop(struct __lidc_queue *, int, int);
int __lidc_last(struct __lidc_queue *, int, int);
void __lidc_push(struct __lidc_queue *, int, int, unsigned long long);
void __lidc_push_last(struct __lidc_queue *, int, int, unsigned long long, int);
unsigned long __lidc_size(struct __lidc_queue *);

#else

#include <stdio.h>
#include <stdlib.h>

struct __lidc_token { struct __lidc_token *next; unsigned long long bits; int last; };
struct __lidc_queue { struct __lidc_token *head, *tail; unsigned long size; int last; };

static inline unsigned long long __lidc_pop(struct __lidc_queue *queue, int bytes, int kind) {
  struct __lidc_token *token = queue->head;
  (void)bytes, (void)kind;
  if (!token) {
    fputs("lidc_read: the stream is empty\n", stderr);
    abort();
  }
  unsigned long long bits = token->bits;
  queue->head = token->next;
  queue->last = token->last;
  queue->size--;
  free(token);
  return bits;
}

static inline int __lidc_last(struct __lidc_queue *queue, int bytes, int kind) {
  (void)bytes, (void)kind;
  return queue->last;
}

static inline void __lidc_push_last(struct __lidc_queue *queue, int bytes, int kind,
                                    unsigned long long bits, int last) {
  struct __lidc_token *token = malloc(sizeof *token);
  (void)bytes, (void)kind;
  if (!token)
    abort();
  *token = (struct __lidc_token){0, bits, last};
  *(queue->head ? &queue->tail->next : &queue->head) = token;
  queue->tail = token;
  queue->size++;
}

static inline void __lidc_push(struct __lidc_queue *queue, int bytes, int kind,
                               unsigned long long bits) {
  __lidc_push_last(queue, bytes, kind, bits, 0);
}

static inline unsigned long __lidc_size(struct __lidc_queue *queue) { return queue->size; }

#endif
#endif
