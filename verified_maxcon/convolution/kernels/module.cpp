// The kernels as a Python module, which only compiled.py uses.
// It is built once for each back end, as MAXCON_MODULE. Only the baseline is safe to load anywhere.
// Arrays come and go as their bytes, so that one binding serves every type of entry.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/tuple.h>

#include <cstring>

#include "descent.hpp"
#include "staircase.hpp"
#include "sweep.hpp"

namespace nb = nanobind;
using namespace maxcon;
using namespace nb::literals;

// nanobind tells classes apart by their names, so each back end has a namespace of its own.
namespace MAXCON_MODULE {

using Bytes = nb::ndarray<const uint8_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using WritableBytes = nb::ndarray<uint8_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Indices = nb::ndarray<const int32_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using BlockArgument = std::tuple<Index, Index, Indices>;   // start, size, indices
using LineArgument = std::tuple<nb::int_, int, nb::int_>;  // slope, bits, level

void require(bool condition, const char* message) {
    if (!condition) {
        throw std::invalid_argument(message);
    }
}

template <class Element, class Array>
Element* elements(const Array& bytes) {
    require(reinterpret_cast<uintptr_t>(bytes.data()) % alignof(Element) == 0,
            "a misaligned array");
    return reinterpret_cast<Element*>(bytes.data());
}

template <class Element, class Array>
Index length(const Array& bytes) {
    // Sums of two lengths, and tiles that overhang the ends, then stay within int32.
    require(bytes.size() / sizeof(Element) < (size_t(1) << 30), "an array is too long");
    return Index(bytes.size() / sizeof(Element));
}

// Python raises OverflowError if the integer does not fit.
template <class Number>
Number number(const nb::int_& integer) {
    const nb::bytes bytes(integer.attr("to_bytes")(sizeof(Number), "little", "signed"_a = true));
    Number value;
    std::memcpy(static_cast<void*>(&value), bytes.c_str(), sizeof(Number));
    return value;
}

template <class Element>
nb::bytes bytes_of(const std::vector<Element>& values) {
    return nb::bytes(static_cast<const void*>(values.data()), values.size() * sizeof(Element));
}

template <class Number>
nb::object integer(const Number& value) {
    const nb::handle type(reinterpret_cast<PyObject*>(&PyLong_Type));
    return type.attr("from_bytes")(bytes_of(std::vector{value}), "little", "signed"_a = true);
}

std::vector<int32_t> checked_indices(const Indices& given, Index stop) {
    std::vector<int32_t> indices(given.data(), given.data() + given.size());
    for (const int32_t index : indices) {
        require(0 <= index && index < stop, "an index is out of range");
    }
    return indices;
}

// A sheet, with the arrays that it points into kept alive.
template <class Value>
struct Kernels {
    using Number = Wide<Value>;

    Bytes x;
    Bytes y;
    WritableBytes best;
    WritableBytes witness;
    Sheet<Value> sheet;

    Kernels(Bytes x_bytes, Bytes y_bytes, WritableBytes best_bytes, WritableBytes witness_bytes,
            Index first, const nb::int_& span, int slack, size_t most_ties,
            std::array<double, 4> prices, nb::callable spend, nb::callable refuse_ties)
        : x(x_bytes), y(y_bytes), best(best_bytes), witness(witness_bytes) {
        sheet.x = elements<const Value>(x);
        sheet.y = elements<const Value>(y);
        sheet.x_length = length<Value>(x);
        sheet.y_length = length<Value>(y);
        sheet.first = first;
        sheet.count = length<Value>(best);
        sheet.span = number<Value>(span);
        sheet.best = elements<Value>(best);
        sheet.witness = elements<int32_t>(witness);
        require(length<int32_t>(witness) == sheet.count, "each output needs a witness");
        sheet.slack = slack;
        sheet.most_ties = most_ties;

        sheet.prices = {prices[0], prices[1], prices[2], prices[3]};
        sheet.report = [spend](double cost) {
            nb::gil_scoped_acquire lock;
            spend(cost);
        };
        sheet.refuse_ties = [refuse_ties] {
            nb::gil_scoped_acquire lock;
            refuse_ties();
        };
    }

    // Runs a kernel without the interpreter's lock, and then reports the rest of its cost.
    template <class Kernel>
    void run(Kernel kernel) {
        {
            nb::gil_scoped_release unlocked;
            kernel();
        }
        sheet.report_cost();
    }

    Block block_of(Index start, Index size, const Indices& indices) const {
        require(0 <= start && start < sheet.count && indices.size() > 0, "an empty block");
        require(0 < size && size < (Index(1) << 30) && (size & (size - 1)) == 0, "a bad size");
        return {start, size, checked_indices(indices, sheet.x_length)};
    }

    struct Window {
        Block block;
        Line<Value> line;
    };

    Window window_of(const BlockArgument& block, const LineArgument& line) const {
        const auto& [start, size, indices] = block;
        const auto& [slope, bits, level] = line;
        const Tilt<Value> tilt = {number<Number>(slope), bits};
        return {block_of(start, size, indices), {tilt, number<Number>(level)}};
    }

    nb::tuple descend(Index size, const Indices& outputs, const Indices& indices, bool split_first,
                      nb::handle tuning) {
        DescentLimits limits;
        limits.leaf = nb::cast<Index>(tuning.attr("leaf"));
        limits.stalled_leaf = nb::cast<Index>(tuning.attr("stalled_leaf"));
        limits.few_leaves = nb::cast<Index>(tuning.attr("few_leaves"));
        limits.least_window = nb::cast<Index>(tuning.attr("least_window"));
        limits.least_width = nb::cast<Index>(tuning.attr("least_width"));
        limits.stalled_share = nb::cast<double>(tuning.attr("stalled_share"));
        limits.slowing_share = nb::cast<double>(tuning.attr("slowing_share"));
        limits.crowded_share = nb::cast<double>(tuning.attr("crowded_share"));
        const std::vector<int32_t> starts = checked_indices(outputs, sheet.count);
        const Block all = block_of(0, size, indices);
        require(starts.size() == all.indices.size() && limits.leaf > 0, "malformed tiles");
        require(size > limits.leaf || !split_first, "a leaf cannot be split");
        Descent<Value> descent(sheet, limits);
        run([&] {
            for (size_t tile = 0; tile < starts.size();) {
                Block block = {starts[tile], size, {}};
                for (; tile < starts.size() && starts[tile] == block.start; tile++) {
                    block.indices.push_back(all.indices[tile]);
                }
                descent.search(block, split_first);
            }
        });
        nb::list bounded;
        for (const auto& [side, log] : descent.bounded) {
            bounded.append(nb::make_tuple(side, bytes_of(log.outputs), bytes_of(log.indices),
                                          bytes_of(log.slopes), log.bits));
        }
        nb::list enumerated;
        for (const auto& [side, log] : descent.enumerated) {
            enumerated.append(nb::make_tuple(side, bytes_of(log.outputs), bytes_of(log.indices)));
        }
        nb::list stalled;
        for (const auto& [block, slope, depth] : descent.stalled) {
            stalled.append(nb::make_tuple(block.start, block.size, bytes_of(block.indices),
                                          integer(slope), integer(depth)));
        }
        return nb::make_tuple(bounded, enumerated, stalled);
    }

    nb::bytes diagonals(const Indices& outputs, const Indices& starts, Index size) {
        const std::vector<int32_t> chosen = checked_indices(outputs, sheet.count);
        std::vector<Range> stretches;
        for (size_t stretch = 0; stretch < starts.size(); stretch++) {
            stretches.push_back({starts(stretch), starts(stretch) + size});
        }
        std::vector<Value> maxima;
        run([&] { maxima = offer_diagonals(sheet, chosen, stretches); });
        return bytes_of(maxima);
    }

    void enumerate_run(Index start, Index stop, Index low, Index high, const nb::int_& slope) {
        const Number whole_slope = number<Number>(slope);
        const Range outputs = Range{start, stop}.within({0, sheet.count});
        run([&] { enumerate(sheet, outputs, {low, high}, whole_slope); });
    }

    void sweep_entries(const Indices& indices) {
        const std::vector<int32_t> chosen = checked_indices(indices, sheet.x_length);
        require(std::is_sorted(chosen.begin(), chosen.end()), "the indices are out of order");
        run([&] { sweep_all(sheet, chosen); });
    }

    bool list_window(const BlockArgument& block, const LineArgument& line, Index most, Index every,
                     const nb::int_& done_level) {
        const Window window = window_of(block, line);
        const Number done = number<Number>(done_level);
        bool finished = false;
        run([&] { finished = list_pairs(sheet, window.block, window.line, most, every, done); });
        return finished;
    }

    nb::bytes open_in_window(const BlockArgument& block, const LineArgument& line) {
        const Window window = window_of(block, line);
        std::vector<int32_t> open;
        run([&] { open = open_outputs(sheet, window.block, window.line); });
        return bytes_of(open);
    }

    void attain_in_window(const BlockArgument& block, const LineArgument& line, Index centre,
                          Index reach) {
        const Window window = window_of(block, line);
        run([&] { attain_ties(sheet, window.block, window.line, centre, reach); });
    }
};

template <class Value>
void convolve_few(const Bytes& total, const Indices& indices, const Bytes& entries,
                  const nb::int_& missing, const WritableBytes& result) {
    const std::vector<int32_t> places = checked_indices(indices, length<Value>(result));
    require(length<Value>(entries) == Index(places.size()), "each index needs an entry");
    const Value no_entry = number<Value>(missing);
    nb::gil_scoped_release unlocked;
    shifted_maxima(elements<const Value>(total), length<Value>(total), places.data(),
                   elements<const Value>(entries), Index(places.size()), no_entry,
                   elements<Value>(result), length<Value>(result));
}

// Writes (doubles - least) * 2^places. That difference fits, even where its two terms wrap.
template <class Value>
void scale_doubles(const Bytes& doubles, double least, int places, const WritableBytes& result) {
    const Index count = length<double>(doubles);
    require(length<Value>(result) == count, "each double needs a place");
    const double* from = elements<const double>(doubles);
    Value* to = elements<Value>(result);
    nb::gil_scoped_release unlocked;
    const Value zero = scaled_double<Value>(least, places);
    for (Index index = 0; index < count; index++) {
        to[index] = scaled_double<Value>(from[index], places) - zero;
    }
}

// Returns the back ends that this processor can run beside the baseline, from the fastest down.
[[maybe_unused]] nb::list extensions() {
    nb::list names;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) {
        names.append("avx512");
    }
    if (__builtin_cpu_supports("avx2")) {
        names.append("avx2");
    }
#elif defined(__aarch64__)
    names.append("neon");
#endif
    return names;
}

// The class for each type of entry is named by its size in bytes.
template <class Value>
void bind(nb::module_& module, const char* name) {
    using Self = Kernels<Value>;
    nb::class_<Self> kernels(module, name);
    kernels.def(nb::init<Bytes, Bytes, WritableBytes, WritableBytes, Index, const nb::int_&, int,
                         size_t, std::array<double, 4>, nb::callable, nb::callable>());
    kernels.def("descend", &Self::descend);
    kernels.def("diagonals", &Self::diagonals);
    kernels.def("enumerate", &Self::enumerate_run);
    kernels.def("sweep", &Self::sweep_entries);
    kernels.def("list_pairs", &Self::list_window);
    kernels.def("open_outputs", &Self::open_in_window);
    kernels.def("attain_ties", &Self::attain_in_window);
    kernels.def("ties", [](Self& self) {
        self.sheet.drop_stale_ties();
        return bytes_of(self.sheet.ties);
    });
    kernels.def_static("convolve_few", &convolve_few<Value>);
    if constexpr (!std::is_integral_v<Value>) {
        kernels.def_static("scale_doubles", &scale_doubles<Value>);
    }
}

}  // namespace MAXCON_MODULE

NB_MODULE(MAXCON_MODULE, module) {
    using namespace MAXCON_MODULE;
    bind<int32_t>(module, "Bytes4");
    bind<int64_t>(module, "Bytes8");
    bind<Limbs<2>>(module, "Bytes16");
#if defined(MAXCON_BASELINE)
    // Longer rows gain little from vector instructions, and are slow to compile.
    bind<Limbs<4>>(module, "Bytes32");
    bind<Limbs<12>>(module, "Bytes96");
    bind<Limbs<34>>(module, "Bytes272");
    module.def("extensions", &extensions);
#endif
}
