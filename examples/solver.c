/* The multistep method in C, speaking the protocol of `walshexact conform`:
 *
 *     cc -O2 -o solver solver.c
 *     walshexact conform -- ./solver
 */
#include <stdio.h>
#include <string.h>

#define MAX_LEVEL 12

static double p[1 << MAX_LEVEL], q[1 << MAX_LEVEL], y[1 << MAX_LEVEL];
static double xi, eta, h;
static int n, size, home;

static int read_list(double *list) {
    for (int i = 0; i < size; i++)
        if (scanf("%lf", &list[i]) != 1) return 0;
    return 1;
}

static int reverse_bits(int k) {
    int reversed = 0;
    for (int bit = 0; bit < n; bit++) reversed = 2 * reversed + (k >> bit & 1);
    return reversed;
}

/* The Walsh-Paley function k on a cell. */
static int walsh(int k, int cell) {
    int sign = 1;
    for (int bits = k & reverse_bits(cell); bits; bits &= bits - 1) sign = -sign;
    return sign;
}

/* The weight of a cell's own value in the mean of the integral from xi over that cell. */
static double own_weight(int i) {
    return i == home ? (home + 0.5) * h - xi : i > home ? h / 2 : -h / 2;
}

/* Solve y' + p y = q, y(xi) = eta: the cell of xi first, then outward both ways. */
static void solve(void) {
    y[home] = (eta + q[home] * own_weight(home)) / (1 + p[home] * own_weight(home));
    for (int step = -1; step <= 1; step += 2)
        for (int i = home + step; 0 <= i && i < size; i += step) {
            double s = own_weight(i);
            int last = i - step;
            y[i] = (y[last] * (1 - s * p[last]) + s * (q[last] + q[i])) / (1 + s * p[i]);
        }
}

static double coefficient(int k) {
    double sum = 0;
    for (int i = 0; i < size; i++) sum += walsh(k, i) * y[i];
    return sum * h;
}

int main(void) {
    char key[32], kind[32] = "", order[32] = "";
    while (scanf("%31s", key) == 1) {
        int ok = 1;
        if (!strcmp(key, "kind")) ok = scanf("%31s", kind) == 1;
        else if (!strcmp(key, "order")) ok = scanf("%31s", order) == 1;
        else if (!strcmp(key, "xi")) ok = scanf("%lf", &xi) == 1 && 0 <= xi && xi < 1;
        else if (!strcmp(key, "eta")) ok = scanf("%lf", &eta) == 1;
        else if (!strcmp(key, "p_means")) ok = read_list(p);
        else if (!strcmp(key, "q_means")) ok = read_list(q);
        else if (!strcmp(key, "values")) ok = read_list(y);
        else if (!strcmp(key, "n")) {
            ok = scanf("%d", &n) == 1 && 0 <= n && n <= MAX_LEVEL;
            if (ok) size = 1 << n;
        }
        if (!ok) {
            fprintf(stderr, "cannot use the value of %s\n", key);
            return 1;
        }
        /* Skip the rest of the line, and so every key that this program does not know. */
        for (int c = 0; c != '\n' && c != EOF;) c = getchar();
    }
    h = 1.0 / size;
    home = (int)(xi * size);

    if (!strcmp(kind, "solve")) {
        solve();
        for (int i = 0; i < size; i++) printf("%.17g\n", y[i]);
    } else if (!strcmp(kind, "determinant")) {
        double product = 1;
        for (int i = 0; i < size; i++) product *= 1 + p[i] * own_weight(i);
        printf("%.17g\n", product);
    } else if (!strcmp(kind, "jhat")) {
        /* Row k transforms the solution of y' = (Walsh function k), y(xi) = 0. */
        for (int k = 0; k < size; k++) {
            for (int i = 0; i < size; i++) q[i] = walsh(k, i);
            solve();
            for (int j = 0; j < size; j++) printf("%.17g\n", coefficient(j));
        }
    } else if (!strcmp(kind, "transform")) {
        for (int k = 0; k < size; k++) {
            int paley = !strcmp(order, "sequency") ? k ^ (k >> 1)
                      : !strcmp(order, "hadamard") ? reverse_bits(k) : k;
            printf("%.17g\n", coefficient(paley));
        }
    } else {
        puts("unsupported");
    }
    return 0;
}
