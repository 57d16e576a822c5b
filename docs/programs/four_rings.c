/* Four expanding ring solitons on [−30, 10]². With r the distance to the nearest of the centres,
 * whose x and y are −17 or −3,
 *
 *     u = 4 atan exp s,    u_t = 4.13 sech s,    s = (4 − r) / 0.436.
 *
 * They merge into one outer front, and u swings hard in the middle. The energy is 1819.60 at the
 * paper's h = 0.5, which barely resolves their walls. */
#include "support/support.h"

int main(int argc, char **argv)
{
    return run_experiment(&four_rings, 10, 1.25, "Four expanding ring solitons collide.", argc,
                          argv);
}
