// The fast checker's loops, as a Python module. This file converts arguments and decides nothing
// about a plane. It shares no code with the solver's kernels.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <unordered_map>

#include "bound.hpp"
#include "coverage.hpp"
#include "numerals.hpp"
#include "window.hpp"

namespace nb = nanobind;

namespace verification {
namespace {

template <class Item>
using Vector = nb::ndarray<const Item, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Table = nb::ndarray<const std::int64_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Mask = std::optional<Vector<bool>>;
using Ends = std::pair<Index, Index>;

// A misuse by the Python side, and never a verdict.
void expect(bool condition, const char* what) {
    if (!condition) {
        throw std::invalid_argument(what);
    }
}

Range range_within(Ends ends, Range whole) {
    expect(whole.start <= ends.first && ends.first < ends.second && ends.second <= whole.stop,
           "a range is outside the plane");
    return {ends.first, ends.second};
}

// Numbers from Python -----------------------------------------------------------------------------

// Write an `int` as `width` limbs, or return false if it does not fit.
bool write_limbs(PyObject* integer, Limb* limbs, Index width) {
    const std::size_t bytes = width * sizeof(Limb);
#if PY_VERSION_HEX >= 0x030D0000
    const Py_ssize_t needed =
        PyLong_AsNativeBytes(integer, limbs, bytes, Py_ASNATIVEBYTES_LITTLE_ENDIAN);
    const bool fits = 0 <= needed && static_cast<std::size_t>(needed) <= bytes;
#else
    const bool fits =
        _PyLong_AsByteArray(reinterpret_cast<PyLongObject*>(integer),
                            reinterpret_cast<unsigned char*>(limbs), bytes, 1, 1) == 0;
#endif
    if (!fits) {
        PyErr_Clear();
    }
    return fits;
}

// Copy a list of integers, or view a table of limbs with one integer in each row.
Integers to_integers(nb::handle given) {
    Integers integers;
    if (!nb::isinstance<nb::list>(given)) {
        const auto table = std::make_shared<Table>(nb::cast<Table>(given));
        expect(table->shape(1) > 0, "an integer has no limbs");
        integers.limbs = reinterpret_cast<const Limb*>(table->data());
        integers.count = table->shape(0);
        integers.width = table->shape(1);
        integers.owner = table;
        return integers;
    }
    const auto list = nb::borrow<nb::list>(given);
    integers.count = list.size();
    const auto limbs = std::make_shared<std::vector<Limb>>(integers.count);
    for (Index index = 0; index < integers.count;) {
        const nb::object integer = nb::steal(PyNumber_Index(list[index].ptr()));
        if (!integer.is_valid()) {
            throw nb::python_error();
        }
        if (write_limbs(integer.ptr(), limbs->data() + index * integers.width, integers.width)) {
            ++index;
            continue;
        }
        // Start again with more limbs. Their number grows by half at least, so this is rare.
        const Index bits = nb::cast<Index>(integer.attr("bit_length")());
        require_room<Wide<160>>(bits);
        integers.width = std::max(bits / 64 + 1, integers.width * 3 / 2);
        limbs->resize(integers.count * integers.width);
        index = 0;
    }
    integers.limbs = limbs->data();
    integers.owner = limbs;
    return integers;
}

template <class Item>
const Item* hold(const Vector<Item>& array, Index length,
                 std::vector<std::shared_ptr<const void>>& owners) {
    expect(static_cast<Index>(array.size()) == length, "two arrays differ in length");
    owners.push_back(std::make_shared<Vector<Item>>(array));
    return array.data();
}

Source with_mask(Source source, const Mask& missing) {
    expect(0 < source.length && source.length < LENGTH_LIMIT, "a length is out of range");
    if (missing) {
        source.missing = hold(*missing, source.length, source.owners);
    }
    return source;
}

Source source_of_integers(nb::handle numerators, const Mask& missing) {
    Source source;
    source.integers = to_integers(numerators);
    source.length = source.integers.count;
    return with_mask(source, missing);
}

Source source_of_doubles(const std::vector<Vector<double>>& terms, Index places,
                         const Mask& missing) {
    expect(terms.size() == 1 || terms.size() == 2, "a vector has one term or two");
    expect(0 <= places && places < LENGTH_LIMIT, "the binary places are out of range");
    Source source;
    source.length = terms[0].size();
    source.places = places;
    for (const Vector<double>& term : terms) {
        source.terms.push_back(hold(term, source.length, source.owners));
    }
    return with_mask(source, missing);
}

template <class Item>
nb::object to_array(std::vector<Item> items, Index rows) {
    auto* kept = new std::vector<Item>(std::move(items));
    const nb::capsule owner(
        kept, [](void* pointer) noexcept { delete static_cast<std::vector<Item>*>(pointer); });
    const std::size_t width = sizeof(Item) / sizeof(Limb);
    return nb::cast(nb::ndarray<nb::numpy, std::int64_t>(
        kept->data(), {static_cast<std::size_t>(rows), width}, owner));
}

// Steps -------------------------------------------------------------------------------------------

// An integer that does not fit is outside every range, and so is what this returns for it.
Index clipped(PyObject* integer) {
    int overflow = 0;
    const Index value = PyLong_AsLongLongAndOverflow(integer, &overflow);
    return overflow == 0 ? value : overflow * std::numeric_limits<Index>::max();
}

Ends read_ends(nb::handle written) {
    PyObject* pair = written.ptr();
    const bool is_pair = (PyList_CheckExact(pair) || PyTuple_CheckExact(pair)) &&
                         PySequence_Fast_GET_SIZE(pair) == 2;
    PyObject** ends = is_pair ? PySequence_Fast_ITEMS(pair) : nullptr;
    if (!is_pair || !PyLong_CheckExact(ends[0]) || !PyLong_CheckExact(ends[1])) {
        throw Rejected("a range is not two integers");
    }
    return {clipped(ends[0]), clipped(ends[1])};
}

Range keep_integer(StepList& list, nb::int_ integer) {
    std::vector<Limb> limbs(1);
    while (!write_limbs(integer.ptr(), limbs.data(), limbs.size())) {
        require_room<Wide<160>>(64 * limbs.size());
        limbs.resize(2 * limbs.size());
    }
    return list.keep(Digits{limbs.data(), static_cast<Index>(limbs.size())});
}

std::int32_t keep_line(StepList& list, nb::int_ factor, nb::int_ denominator, nb::int_ level,
                       Index anchor) {
    expect(clipped(denominator.ptr()) > 0, "a denominator is not positive");
    Line line;
    line.factor = keep_integer(list, factor);
    line.denominator = keep_integer(list, denominator);
    line.level = keep_integer(list, level);
    line.anchor = anchor;
    return list.keep(line);
}

void add_step(StepList& list, Meter& meter, Rule rule, nb::handle outputs, nb::handle runs,
              nb::int_ block, nb::int_ rise, nb::int_ denominator, nb::int_ level) {
    Step step;
    step.rule = rule;
    const Ends ends = read_ends(outputs);
    step.outputs = list.output_range(ends.first, ends.second);
    for (nb::handle written : runs) {
        const Ends run = read_ends(written);
        list.add_run(list.index_range(run.first, run.second));
    }
    if (rule != Rule::enumerate && rule != Rule::twist) {
        step.rise = keep_integer(list, rise);
        step.line = keep_line(list, nb::int_(1), denominator, level, step.outputs.start);
    }
    Account account(meter);
    list.add_step(step, clipped(block.ptr()), account);
    account.settle();
}

template <class Position>
void add_tiles(StepList& list, Meter& meter, Index size, Vector<Position> outputs,
               Vector<Position> indices, Ends stops, nb::handle slopes, nb::int_ factor,
               nb::int_ denominator) {
    const Index count = outputs.size();
    const Integers rises = slopes.is_none() ? Integers() : to_integers(slopes);
    if (indices.size() != outputs.size() || (!slopes.is_none() && rises.count != count)) {
        throw Rejected("the arrays of some tiles differ in length");
    }
    const std::int32_t line = keep_line(list, factor, denominator, nb::int_(0), 0);
    const Integers* given_rises = slopes.is_none() ? nullptr : &rises;
    Account account(meter);
    list.add_tiles(Tiles<Position>{size, count, outputs.data(), indices.data(), stops.first,
                                   stops.second, given_rises},
                   line, account);
    account.settle();
}

void check_coverage(const StepList& list, Meter& meter) {
    Account account(meter);
    Coverage(list, account).check();
    account.settle();
}

// Planes ------------------------------------------------------------------------------------------

// A plane, whatever its type of number.
struct AnyPlane {
    virtual ~AnyPlane() = default;
    virtual Index capacity() const = 0;
    virtual void check_witnesses(const Vector<std::int32_t>& witnesses, Ends outputs,
                                 bool swapped) const = 0;
    virtual void check_steps(const StepList& list, Index share, Index shares,
                             Meter& meter) const = 0;
    virtual std::shared_ptr<AnyPlane> twisted(Ends outputs, Ends indices, Index multiplier,
                                              Index inverse, Index modulus) const = 0;
    virtual nb::object entries(Index column, Ends ends) const = 0;
};

template <class Number>
class TypedPlane final : public AnyPlane {
  public:
    TypedPlane(std::shared_ptr<const Plane<Number>> plane, const Backend& backend)
        : plane_(std::move(plane)), backend_(backend) {}

    Index capacity() const override { return CAPACITY<Number>; }

    void check_witnesses(const Vector<std::int32_t>& witnesses, Ends outputs,
                         bool swapped) const override {
        const auto* outer = dynamic_cast<const OuterPlane<Number>*>(plane_.get());
        expect(outer != nullptr, "a twisted plane has no witnesses");
        expect(static_cast<Index>(witnesses.size()) == outer->range(Z).size(),
               "there should be a witness for each output");
        outer->check_witnesses(witnesses.data(), range_within(outputs, outer->range(Z)), swapped);
    }

    void check_steps(const StepList& list, Index share, Index shares, Meter& meter) const override {
        const Range outputs = plane_->range(Z);
        expect(list.x_length() == plane_->range(X).size() &&
                   list.y_length() == plane_->range(Y).size() &&
                   list.outputs().start == outputs.start && list.outputs().stop == outputs.stop,
               "the steps are about another plane");
        expect(0 <= share && share < shares, "the share is out of range");
        Account account(meter);
        const Context<Number> context{*plane_, backend_, account};
        Enumerator<Number> enumerator(context);
        const Range numbers = list.share(share, shares);
        for (Index number = numbers.start; number < numbers.stop; ++number) {
            const Step& step = list.steps()[number];
            try {
                check_step(context, list, step, enumerator);
            } catch (const Rejected& rejected) {
                throw Rejected(list.place() + "step " + std::to_string(step.number) + ": " +
                               rejected.what());
            }
        }
        account.settle();
    }

    std::shared_ptr<AnyPlane> twisted(Ends outputs, Ends indices, Index multiplier, Index inverse,
                                      Index modulus) const override {
        const Twist twist{range_within(outputs, plane_->range(Z)),
                          range_within(indices, plane_->range(X)), multiplier, inverse, modulus};
        const Range others = partners(twist.indices, twist.outputs, plane_->range(Y).size());
        const Index longest = std::max({twist.outputs.size(), twist.indices.size(), others.size()});
        expect(!others.empty() && longest <= modulus && modulus < LENGTH_LIMIT / 2 &&
                   0 < multiplier && multiplier <= modulus && 0 <= inverse && inverse < modulus &&
                   (multiplier * inverse - 1) % modulus == 0,
               "the twist is not a renumbering");
        return std::make_shared<TypedPlane>(std::make_shared<TwistedPlane<Number>>(plane_, twist),
                                            backend_);
    }

    nb::object entries(Index number, Ends ends) const override {
        expect(0 <= number && number < 3, "a plane has three columns");
        const Column column = COLUMNS[number];
        const Range range = range_within(ends, plane_->range(column));
        if (plane_->leading_is_exact()) {
            return copied<std::int64_t>(column, range);
        }
        return copied<Number>(column, range);
    }

  private:
    static void check_step(const Context<Number>& context, const StepList& list, const Step& step,
                           Enumerator<Number>& enumerator) {
        switch (step.rule) {
            case Rule::enumerate:
                return enumerator.check(list, step.outputs, step.runs);
            case Rule::bound:
                return BoundStep<Number>(context, list, step).check();
            case Rule::window:
                return WindowStep<Number>(context, list, step, enumerator).check();
            case Rule::product:
                return WindowStep<Number>(context, list, step, enumerator).check_low_outputs();
            case Rule::twist:
                return;
        }
    }

    template <class Item>
    nb::object copied(Column column, Range range) const {
        std::vector<Item> items;
        items.reserve(range.size());
        for (Index index = range.start; index < range.stop; ++index) {
            items.push_back(static_cast<Item>(plane_->exact(column, index)));
        }
        return to_array(std::move(items), range.size());
    }

    std::shared_ptr<const Plane<Number>> plane_;
    const Backend& backend_;
};

const Backend& backend_named(const std::string& name) {
    for (const Backend* backend : available_backends()) {
        if (name == backend->name) {
            return *backend;
        }
    }
    throw std::invalid_argument("this machine has no back end " + name);
}

std::shared_ptr<AnyPlane> make_plane(const Source& x, const Source& y, const Source& z,
                                     nb::list numbers, Index first, const Mask& unclaimed,
                                     Index least_bits, const std::string& backend_name) {
    expect(numbers.size() == 4, "a plane needs three factors and a slope");
    expect(0 <= first && first <= x.length + y.length - 1 - z.length, "the outputs do not exist");
    Recipe recipe;
    recipe.sources = {x, y, z};
    recipe.numbers = to_integers(numbers);
    recipe.first = first;
    if (unclaimed) {
        recipe.unclaimed = hold(*unclaimed, z.length, recipe.sources[Z].owners);
    }
    const Backend& backend = backend_named(backend_name);
    const nb::gil_scoped_release released;
    const Index bits = recipe.bits();
    return with_number_type(std::max(least_bits, bits + SPARE_BITS),
                            [&](auto zero) -> std::shared_ptr<AnyPlane> {
                                using Number = decltype(zero);
                                return std::make_shared<TypedPlane<Number>>(
                                    std::make_shared<OuterPlane<Number>>(recipe, bits), backend);
                            });
}

// Vectors in files --------------------------------------------------------------------------------

// What is known of one denominator: the scale divided by it, and a number with its prime factors.
struct Denominator {
    Integers factor;
    std::int64_t primes;
};

struct Written {
    Numeral numeral;
    const Denominator* denominator;  // null for a missing entry
};

template <class Number>
nb::object scaled_numerators(const std::vector<Written>& entries) {
    std::vector<Number> values(entries.size());
    bool all_short = true;
    for (std::size_t index = 0; index < entries.size(); ++index) {
        const Written& entry = entries[index];
        if (entry.denominator == nullptr) {
            continue;
        }
        const Number numerator = numerator_of<Number>(entry.numeral);
        if (entry.denominator->primes > 1 && !is_coprime(numerator, entry.denominator->primes)) {
            return nb::none();
        }
        values[index] = numerator * from_digits<Number>(entry.denominator->factor[0]);
        all_short = all_short && values[index] == Number(std::int64_t(values[index]));
    }
    if (!all_short) {
        return to_array(std::move(values), entries.size());
    }
    std::vector<std::int64_t> short_values;
    short_values.reserve(values.size());
    for (const Number& value : values) {
        short_values.push_back(std::int64_t(value));
    }
    return to_array(std::move(short_values), entries.size());
}

// Return a table of limbs with each number times the scale, and mark the entries that are `absent`.
// describe(denominator) returns its factor in a list, and its primes, or None. This returns None
// if any text is not plainly in order, and leaves it to slower code to say why or to read it.
nb::object read_numerals(nb::list texts, const std::string& absent, nb::callable describe,
                         nb::ndarray<bool, nb::ndim<1>, nb::c_contig, nb::device::cpu> missing) {
    expect(missing.size() == texts.size(), "two arrays differ in length");
    std::unordered_map<std::string_view, Denominator> denominators;
    std::vector<Written> entries;
    entries.reserve(texts.size());
    Index bits = 0;
    for (nb::handle text : texts) {
        if (!PyUnicode_CheckExact(text.ptr()) || !PyUnicode_IS_ASCII(text.ptr())) {
            return nb::none();
        }
        const std::string_view view(static_cast<const char*>(PyUnicode_DATA(text.ptr())),
                                    PyUnicode_GET_LENGTH(text.ptr()));
        missing(entries.size()) = view == absent;
        if (view == absent) {
            entries.push_back({});
            continue;
        }
        const std::optional<Numeral> numeral = split_numeral(view);
        if (!numeral) {
            return nb::none();
        }
        auto known = denominators.find(numeral->denominator);
        if (known == denominators.end()) {
            const nb::object facts = describe(std::string(numeral->denominator));
            if (facts.is_none()) {
                return nb::none();
            }
            const Denominator denominator{to_integers(facts[0]), nb::cast<std::int64_t>(facts[1])};
            expect(denominator.factor.count == 1, "a denominator has one factor");
            known = denominators.emplace(numeral->denominator, denominator).first;
        }
        bits = std::max(bits, numeral->bits() + known->second.factor[0].bits());
        entries.push_back({*numeral, &known->second});
    }
    return with_number_type(bits,
                            [&](auto zero) { return scaled_numerators<decltype(zero)>(entries); });
}

// Fill `witnesses` from a list of indices and None. Return false if it holds anything else.
bool read_witnesses(
    nb::list written,
    nb::ndarray<std::int32_t, nb::ndim<1>, nb::c_contig, nb::device::cpu> witnesses) {
    expect(witnesses.size() == written.size(), "two arrays differ in length");
    Index place = 0;
    for (nb::handle witness : written) {
        Index index = -1;
        if (!witness.is_none()) {
            if (!PyLong_CheckExact(witness.ptr())) {
                return false;
            }
            index = clipped(witness.ptr());
            if (index < 0 || index >= LENGTH_LIMIT) {
                return false;
            }
        }
        witnesses(place++) = static_cast<std::int32_t>(index);
    }
    return true;
}

void make_step_list(StepList* list, Index x_length, Index y_length, Ends outputs, Index strip,
                    const std::string& place) {
    expect(0 < x_length && x_length < LENGTH_LIMIT && 0 < y_length && y_length < LENGTH_LIMIT &&
               0 < strip && strip < LENGTH_LIMIT,
           "a length is out of range");
    const Range range = range_within(outputs, {0, x_length + y_length - 1});
    new (list) StepList(x_length, y_length, range, strip, place);
}

}  // namespace
}  // namespace verification

NB_MODULE(_loops, module) {
    using namespace verification;
    using namespace nb::literals;
    using Released = nb::call_guard<nb::gil_scoped_release>;

    // A traceback may hold a plane until the interpreter ends, which is no leak.
    nb::set_leak_warnings(false);
    nb::exception<Rejected>(module, "Rejected");
    nb::exception<TooWide>(module, "TooWide");
    nb::exception<Stopped>(module, "Stopped");
    module.attr("LENGTH_LIMIT") = LENGTH_LIMIT;

    nb::class_<Meter>(module, "Meter")
        .def(nb::init<std::int64_t>())
        .def("spend", &Meter::spend)
        .def("stop", &Meter::stop)
        .def_prop_ro("spent", &Meter::spent);

    nb::enum_<Rule>(module, "Rule")
        .value("enumerate", Rule::enumerate)
        .value("bound", Rule::bound)
        .value("window", Rule::window)
        .value("product", Rule::product)
        .value("twist", Rule::twist);

    nb::class_<StepList>(module, "StepList")
        .def("__init__", make_step_list)
        .def("add", add_step, "meter"_a, "rule"_a, "outputs"_a.none(), "runs"_a, "block"_a,
             "rise"_a, "denominator"_a, "level"_a)
        .def("add_tiles", add_tiles<std::int32_t>, "meter"_a, "size"_a, "outputs"_a.noconvert(),
             "indices"_a.noconvert(), "stops"_a, "slopes"_a.none(), "factor"_a, "denominator"_a)
        .def("add_tiles", add_tiles<std::int64_t>, "meter"_a, "size"_a, "outputs"_a, "indices"_a,
             "stops"_a, "slopes"_a.none(), "factor"_a, "denominator"_a)
        .def("check_coverage", check_coverage, Released())
        .def_prop_ro("count", &StepList::count)
        .def_prop_ro("work", &StepList::work);

    nb::class_<Source>(module, "Source")
        .def_static("of_integers", source_of_integers, "numerators"_a, "missing"_a.none())
        .def_static("of_doubles", source_of_doubles, "terms"_a, "places"_a, "missing"_a.none());

    nb::class_<AnyPlane>(module, "Plane")
        .def_prop_ro("capacity", &AnyPlane::capacity)
        .def("check_witnesses", &AnyPlane::check_witnesses, "witnesses"_a.noconvert(), "outputs"_a,
             "swapped"_a, Released())
        .def("check_steps", &AnyPlane::check_steps, Released())
        .def("twisted", &AnyPlane::twisted, Released())
        .def("entries", &AnyPlane::entries);

    module.def("make_plane", make_plane, "x"_a, "y"_a, "z"_a, "numbers"_a, "first"_a,
               "unclaimed"_a.none(), "least_bits"_a, "backend"_a);
    module.def("read_numerals", read_numerals, "texts"_a, "absent"_a, "describe"_a,
               "missing"_a.noconvert());
    module.def("read_witnesses", read_witnesses, "written"_a, "witnesses"_a.noconvert());
    module.def("backends", [] {
        std::vector<std::string> names;
        for (const Backend* backend : available_backends()) {
            names.push_back(backend->name);
        }
        return names;
    });
}
