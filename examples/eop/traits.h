// Type functions and intrinsics for sample.h.

#ifndef SAMPLE_TRAITS
#define SAMPLE_TRAITS

#define requires(...)
#define pointer(T) T*
#define Element(T) \
    typename element_of< T >::type
#define Count(T) typename count_of< T >::type

template<typename T>
struct element_of
{
    typedef T type;
};

template<typename T>
struct element_of<pointer(T)>
{
    typedef T type;
};

template<typename T>
struct count_of
{
    typedef long int type;
};

template<typename T>
T& at(pointer(T) p)
{
    return *p;
}

template<typename T>
T zero()
{
    return T(0);
}

#endif
