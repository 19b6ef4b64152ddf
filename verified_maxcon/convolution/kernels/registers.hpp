// One vector register of lanes, in the notation that GCC and Clang share.
//
// The kernels are compiled once for each back end, and this is all that differs between them.
// Most loops are plain, and the compiler vectorises them. Two must keep their results in
// registers, where a compiler would keep an array in memory, and they use this type.
#pragma once

namespace maxcon {

#if defined(__AVX512BW__)
constexpr int register_bytes = 64;
#elif defined(__AVX2__)
constexpr int register_bytes = 32;
#else
constexpr int register_bytes = 16;
#endif

template <class Lane>
struct Register {
    static constexpr int width = register_bytes / int(sizeof(Lane));
    typedef Lane Lanes __attribute__((vector_size(register_bytes)));
    typedef Lanes InMemory __attribute__((aligned(sizeof(Lane)), may_alias));

    Lanes lanes;

    void fill(Lane value) { lanes = Lanes{} + value; }
    void load(const Lane* from) { lanes = *reinterpret_cast<const InMemory*>(from); }
    void store(Lane* to) const { *reinterpret_cast<InMemory*>(to) = lanes; }
    void raise_to(const Lanes& other) { lanes = lanes > other ? lanes : other; }

    // Makes the compiler keep a loaded value in its register. GCC would load it again at each use.
    void pin() {
#if defined(__x86_64__)
        asm("" : "+v"(lanes));
#endif
    }
};

}  // namespace maxcon
