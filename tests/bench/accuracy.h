#ifndef BENCH_ACCURACY_H
#define BENCH_ACCURACY_H

/* Prints the time to the paper's best accuracy, by its own scheme and by a high-order one. */
void bench_accuracy(void);

#endif
