/* Times Bison's parser on a file with one letter for each token. Prints seconds and the value. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static struct token { int kind; uint64_t value; } *next;
static uint64_t result;

static uint64_t mix(uint64_t rule, uint64_t first, uint64_t second) {
    return ((first << 5 | first >> 59) ^ second) + rule;
}

static int yylex(uint64_t *value) { *value = next->value; return next++->kind; }
static void yyerror(const char *message) { fputs(message, stderr); exit(1); }

#include "parser.c"

int main(int count, char **arguments) {
    FILE *file = fopen("tokens", "r");
    if (count != 2 || !file || !(next = calloc(atol(arguments[1]) + 1, sizeof *next))) return 1;
    for (int letter, at = 0; (letter = getc(file)) != EOF; at++) {
        next[at].value = at;
        next[at].kind = letter == '1' ? NUMBER : letter == 'x' ? NAME : letter == 'i' ? IF
            : letter == 'e' ? ELSE : letter == 'w' ? WHILE : letter == 'r' ? RETURN : letter;
    }
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    yyparse();
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("%.9f %lu", end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9, result);
}
