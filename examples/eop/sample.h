// Intervals, a ring buffer and a few algorithms, in the style of Elements of Programming.

#ifndef SAMPLE
#define SAMPLE

#include "traits.h"

#include <cstdlib> // malloc, free
#include <new>


// Plain procedures

static int allocations = 0; /* how many blocks are in use */

const double tolerance = 1.0e-9;

inline bool near(double a, double b)
{
    return a - b < tolerance && b - a < tolerance;
}

double mean(double a, double b) { return (a + b) * .5; }

void accumulate(long* total, const int& amount)
{
    *total += amount;
}

unsigned int count_ones(unsigned long long bits)
{
    unsigned int n = 0u;
    for (; bits != 0x0ull; bits >>= 1)
        if (bits & 1) ++n;
    return n;
}

int digit_sum(int n);

int digit_sum(int n)
{
    // Precondition: $n \geq 0$
    return n < 10 ? n : n % 10 + digit_sum(n / 10);
}

typedef int (*int_function)(int);

int fixed_point(int x, int (*f)(int))
{
    int y;
    do {
        y = x;
        x = f(x);
    } while (x != y);
    return x;
}


// Enumerations

enum side { below, within, above };

enum sign { minus = -1, neither, plus };

sign sign_of(side s)
{
    switch (s) {
    case below:
        return minus;
    case above:
        return plus;
    default:
        break;
    }
    return neither;
}

const pointer(char) name_of(side s)
{
    const char* names[] = {"below", "with" "in", "\"above\""};
    return names[s];
}


// Function objects

template<typename T>
    requires(TotallyOrdered(T))
struct ascending
{
    bool operator()(const T& a, const T& b) const
    {
        return a < b;
    }
};

template<typename T>
    requires(TotallyOrdered(T))
struct element_of< ascending<T> >
{
    typedef T type;
};

template<typename R>
    requires(Relation(R))
struct flipped
{
    typedef Element(R) T;
    R r;
    flipped(const R& r) : r(r) { }
    bool operator()(const T& a, const T& b) { return r(b, a); }
};

template<typename R>
    requires(Relation(R))
const Element(R)& lesser(const Element(R)& a, const Element(R)& b, R r)
{
    // Precondition: $r$ is a weak ordering
    if (r(b, a)) return b;
    else         return a;
}

template<typename T>
    requires(TotallyOrdered(T))
const T& greater(const T& a, const T& b)
{
    typedef flipped< ascending<T> > R;
    return lesser<R>(a, b, R(ascending<T>()));
}

template<typename R>
struct element_of< flipped<R> > : element_of<R> { };


// Recursion at compile time

template<int k, typename T>
    requires(0 <= k && Semiring(T))
struct horner
{
    T operator()(const pointer(T) c, const T& x)
    {
        return c[0] + x * horner<k - 1, T>()(c + 1, x);
    }
};

template<typename T>
struct horner<0, T>
{
    T operator()(const pointer(T) c, const T&)
    {
        return c[0];
    }
};

template<int k>
struct triangle
{
    static const int value = k + triangle<k - 1>::value;
};

template<>
struct triangle<0>
{
    static const int value = 0;
};


// Intervals

template<typename T>
    requires(OrderedRing(T))
struct interval
{
    T low;
    T high;
    interval() { }
    explicit interval(const T& x) : low(x), high(x) { }
    interval(const T& low, const T& high) : low(low), high(high)
    {
        // Precondition: $low \leq high$
    }
};

template<typename T>
    requires(OrderedRing(T))
bool operator==(const interval<T>& x, const interval<T>& y)
{
    return x.low == y.low && x.high == y.high;
}

template<typename T>
    requires(OrderedRing(T))
bool operator<(const interval<T>& x, const interval<T>& y)
{
    return x.low < y.low || (!(y.low < x.low) && x.high < y.high);
}

template<typename T>
    requires(OrderedRing(T))
interval<T> operator+(const interval<T>& x, const interval<T>& y)
{
    return interval<T>(x.low + y.low, x.high + y.high);
}

template<typename T>
    requires(OrderedRing(T))
interval<T> operator-(const interval<T>& x)
{
    return interval<T>(-x.high, -x.low);
}

template<typename T>
    requires(OrderedRing(T))
T width(const interval<T>& x)
{
    return x.high - x.low;
}

template<typename T>
    requires(OrderedRing(T))
side locate(const T& a, const interval<T>& x)
{
    if      (a < x.low)  return below;
    else if (a > x.high) return above;
    return within;
}

template<typename T, typename P>
    requires(OrderedRing(T) && UnaryPredicate(P) && Element(P) == T)
interval<T> bisect(interval<T> x, P p, int rounds)
{
    // Precondition: $\neg p(x.low) \wedge p(x.high)$
    while (rounds > 0 && width<T>(x) > zero<T>()) {
        T middle = x.low + width(x) / T(2);
        if (p(middle)) x.high = middle;
        else           x.low = middle;
        rounds = rounds - 1;
    }
    return x;
}

bool is_between(int width, int low, int high)
{
    // Here the parameter hides the template, so these are two comparisons.
    return width < high > (low);
}


// A state machine

template<typename I, typename P>
    requires(Readable(I) && Iterator(I) &&
        UnaryPredicate(P) && Element(I) == Element(P))
Count(I) count_runs(I f, I l, P p)
{
    // Precondition: $[f, l)$ is readable
    typedef Count(I) N;
    N n(0);
outside:
    if (f == l)    goto done;
    if (p(at(f++))) { n = n + N(1); goto inside; }
    goto outside;
inside:
    if (f == l)    goto done;
    if (p(at(f++))) goto inside;
    else           goto outside;
done: return n;
}

template<typename I, typename R>
    requires(Mutable(I) && RandomAccessIterator(I) && Relation(R))
void sink_sort(I f, Count(I) n, R r)
{
    for (Count(I) i = 1, j = 0; i < n; ++i) {
        if (!r(f[i], f[i - 1])) continue;
        Element(I) held = f[i];
        for (j = i; j > 0 && r(held, f[j - 1]); --j) f[j] = f[j - 1];
        f[j] = held;
    }
}


// A ring buffer

template<typename T>
    requires(Regular(T))
pointer(T) allocate(int n)
{
    ++allocations;
    return (T*)malloc(n * sizeof(T));
}

template<typename T>
    requires(Regular(T))
struct ring
{
    typedef Count(pointer(T)) N;
    pointer(T) slots;
    N capacity, first, used;

    ring(N capacity = N(8)) :
        slots(allocate<T>(capacity)), capacity(capacity), first(0), used(0) { }

    ring(const ring& x) : slots(allocate<T>(x.capacity)), capacity(x.capacity), first(0), used(0)
    {
        while (used < x.used) push(x[used]);
    }

    template<typename I>
        requires(Readable(I) && Iterator(I) && Element(I) == T)
    ring(I f, N n) : slots(allocate<T>(n)), capacity(n), first(0), used(0)
    {
        while (used < n) push(at(f++));
    }

    ~ring()
    {
        while (used != N(0)) pop();
        free(slots);
        --allocations;
    }

    void operator=(const ring& x)
    {
        // Precondition: $x$ is another ring, and its elements fit
        while (this->used != N(0)) pop();
        while (used < x.used) push(x[used]);
    }

    T& operator[](N i) { return slots[(first + i) % capacity]; }

    const T& operator[](N i) const { return slots[(first + i) % capacity]; }

    void push(const T& x)
    {
        // Precondition: $used < capacity$
        new (&(*this)[used]) T(x);
        used++;
    }

    void pop()
    {
        slots[first].~T();
        first = (first + 1) % capacity;
        used -= 1;
    }
};

template<typename T>
    requires(Regular(T))
struct element_of< ring<T> >
{
    typedef T type;
};

template<typename T>
    requires(Regular(T))
struct layout_of
{
    typedef struct { pointer(T) slots; long sizes[3]; } type;
};

template<typename T>
    requires(OrderedRing(T))
interval<T> hull(const ring< interval<T> >& x)
{
    interval<T> all = x[0];
    for (typename ring<interval<T>>::N i(1); i < x.used; i = i + 1) {
        all.low = lesser(all.low, x[i].low, ascending<T>());
        all.high = greater<T>(all.high, x[i].high);
    }
    return all;
}


// Checks

#if 0
This is not read.
#endif

bool is_odd(int n) { return n % 2 != 0; }

bool check()
{
    int a[5] = {3, 1, 4, 1, 5};
    if (count_runs(a, a + sizeof(a) / sizeof(int), is_odd) != 2) return false;
    sink_sort<int*, ascending<int> >(a, 5, ascending<int>());
    ring<int> r(&a[0], 5);
    r.pop();
    r.push(triangle<3>::value);
    ring< interval<double> > spans;
    spans.push(interval<double>(1., 2.));
    spans.push(-spans[0]);
    return r[4] == 6 && horner<2, int>()(a, 10) == 311 &&
           near(width(hull(spans)), static_cast<double>(1 << 2)) &&
           fixed_point(1998, digit_sum) == '\t';
}

#endif // SAMPLE
