#include "storage/records.hpp"
#include "storage/tasks.hpp"

namespace saturation::core {
namespace {

/// From this version on, a panel may end before its block does.
constexpr std::uint32_t version_with_slices = 3;

struct BlockSize {
  Index rows;
  Index width;
};

bool increases_below(const std::vector<Index>& values, Index bound) {
  return std::ranges::adjacent_find(values, std::greater_equal()) == values.end() &&
         (values.empty() || values.back() < bound);
}

void write_matrix(Writer& writer, const Step& step) {
  const Matrix& matrix = step.matrix;
  writer.word(matrix.columns);
  writer.word(matrix.panels.size());
  for (const Panel& panel : matrix.panels) {
    writer.word(step.operands[panel.operand]);
    writer.words({panel.columns + panel.begin, panel.columns + panel.end});
    writer.word(panel.end);
  }
  for (const auto* rows : {&matrix.reducers, &matrix.sources}) {
    writer.word(rows->size());
    for (const MatrixRow& row : *rows) {
      for (const Index value : {row.panel, row.row, row.start, row.lead, row.target}) writer.word(value);
    }
  }
}

/// The reducers must form a triangular system, and lie in each panel as the lane reducer expects.
void check_reducers(const Matrix& matrix) {
  std::vector<bool> seen(matrix.pivots);
  Index least = no_index;
  for (std::size_t i = matrix.reducers.size(); i-- > 0;) {
    const MatrixRow& row = matrix.reducers[i];
    const Panel& panel = matrix.panels[row.panel];
    const MatrixRow* const next = i + 1 < matrix.reducers.size() ? &matrix.reducers[i + 1] : nullptr;
    const bool is_last = next == nullptr || next->panel != row.panel;
    require(is_last ? next == nullptr || next->panel > row.panel
                    : next->start >= row.start && next->lead > row.lead,
            "the reducers are out of order");
    if (is_last) least = no_index;
    for (Index j = row.start; j < (is_last ? panel.end : next->start); ++j)
      least = std::min(least, panel.columns[j]);
    require(row.lead < matrix.pivots && !seen[row.lead] && row.lead < least,
            "the reducers are not triangular");
    seen[row.lead] = true;
  }
}

void read_matrix(Reader& reader, const std::vector<BlockSize>& blocks, Step& step) {
  Matrix& matrix = step.matrix;
  matrix.columns = reader.word();
  std::size_t mentions = 1;
  std::vector<Index> heights;
  for (Index i = 0, count = reader.length(2); i < count; ++i) {
    const Index id = step.operands.emplace_back(reader.word());
    require(id == no_index || id < blocks.size(), "a panel names an unknown block");
    const BlockSize size = id == no_index ? BlockSize{1, 0} : blocks[id];
    const std::vector<Index> columns = reader.words();
    const Index end = reader.version() >= version_with_slices ? reader.word() : size.width;
    require(columns.size() <= end && end <= size.width, "a panel is wider than its block");
    require(std::ranges::all_of(columns, [&](Index column) { return column < matrix.columns; }),
            "a column is out of range");
    const Index begin = end - columns.size();
    const Panel panel{i, begin, end, matrix.allocate_columns(end, begin)};
    std::ranges::copy(columns, panel.columns + panel.begin);
    matrix.panels.push_back(panel);
    heights.push_back(size.rows);
    mentions += columns.size();
  }
  for (auto* rows : {&matrix.reducers, &matrix.sources}) {
    rows->resize(reader.length(5));
    mentions += rows->size();
    for (MatrixRow& row : *rows) {
      row = {reader.word(), reader.word(), reader.word(), reader.word(), reader.word()};
      require(row.panel < heights.size() && row.row < heights[row.panel], "a row is out of range");
      require(row.start >= matrix.panels[row.panel].begin && row.start <= matrix.panels[row.panel].end &&
                  (row.lead == no_index || row.lead < matrix.columns),
              "a row leaves its panel");
    }
  }
  matrix.pivots = matrix.reducers.size();
  require(matrix.pivots <= matrix.columns && matrix.columns <= mentions, "the number of columns is wrong");
  check_reducers(matrix);
  for (const MatrixRow& source : matrix.sources) {
    if (source.target == matrix.targets) ++matrix.targets;
    require(matrix.targets > 0 && source.target == matrix.targets - 1, "the sources are out of order");
  }
  matrix.index_rows();
}

Step read_step(Reader& reader, std::vector<BlockSize>& blocks, unsigned nesting) {
  Step step;
  const Index kind = reader.word();
  read_matrix(reader, blocks, step);
  step.task = read_task(reader, kind, step.matrix, nesting);
  step.rows = reader.word();
  step.width = reader.word();
  step.pivots = reader.words();
  require(step.matrix.targets > 0 && increases_below(step.pivots, step.width), "the pivots are out of order");
  step.first_output = blocks.size();
  step.clusters.resize(reader.length(2));
  for (Cluster& cluster : step.clusters) {
    cluster = {reader.words(), reader.words()};
    require(increases_below(cluster.rows, step.rows) && increases_below(cluster.columns, step.width),
            "a block is out of range");
    blocks.push_back({static_cast<Index>(cluster.rows.size()), static_cast<Index>(cluster.columns.size())});
  }
  return step;
}

}  // namespace

void write_integer(Writer& writer, const PlainInteger& value) {
  writer.word(value.negative ? 1 : 0);
  writer.word(value.limbs.size());
  for (const std::uint64_t limb : value.limbs) writer.long_word(limb);
}

void write_program(Writer& writer, const Program& program) {
  writer.word(program.inputs.size());
  for (const std::vector<PlainInteger>& input : program.inputs) {
    writer.word(input.size());
    for (const PlainInteger& value : input) write_integer(writer, value);
  }
  writer.word(program.trace.size());
  for (const Step& step : program.trace) {
    writer.word(step.task.index());
    write_matrix(writer, step);
    write_task(writer, step.task);
    writer.word(step.rows);
    writer.word(step.width);
    writer.words(step.pivots);
    writer.word(step.clusters.size());
    for (const Cluster& cluster : step.clusters) {
      writer.words(cluster.rows);
      writer.words(cluster.columns);
    }
  }
  writer.word(program.outputs.size());
  for (const Output& output : program.outputs) {
    for (const Index value : {output.block, output.row, output.start, output.count}) writer.word(value);
  }
}

Program read_program(Reader& reader, unsigned nesting) {
  Program program;
  std::vector<BlockSize> blocks;
  program.inputs.resize(reader.length(1));
  for (std::vector<PlainInteger>& input : program.inputs) {
    input.resize(reader.length(2));
    for (PlainInteger& value : input) {
      value.negative = reader.word() != 0;
      value.limbs.resize(reader.length(2));
      for (std::uint64_t& limb : value.limbs) limb = reader.long_word();
    }
    blocks.push_back({1, static_cast<Index>(input.size())});
  }
  for (Index count = reader.length(1); count > 0; --count)
    program.trace.push_back(read_step(reader, blocks, nesting));
  program.outputs.resize(reader.length(4));
  for (Output& output : program.outputs) {
    output = {reader.word(), reader.word(), reader.word(), reader.word()};
    require(output.count == 0 || (output.block < blocks.size() && output.row < blocks[output.block].rows &&
                                  std::size_t{output.start} + output.count <= blocks[output.block].width),
            "an output is out of range");
  }
  return program;
}

std::string job_record(const Program& program) {
  Writer writer(RecordKind::job);
  write_program(writer, program);
  return std::move(writer).finish();
}

Program read_job(std::string_view record) {
  Reader reader(record, RecordKind::job);
  Program program = read_program(reader);
  reader.finish();
  return program;
}

std::string batch_record(std::uint64_t job, const std::vector<Image>& images) {
  std::size_t words = 0;
  for (const Image& image : images) words += 3 + (image.values ? image.values->size() : 0);
  Writer writer(RecordKind::batch, words);
  writer.long_word(job);
  writer.word(images.size());
  for (const Image& image : images) {
    writer.word(image.prime);
    writer.word(image.values ? 1 : 0);
    if (!image.values) continue;
    const std::size_t size = image.values->size();
    writer.word(size);
    char* const first = writer.extend(size);
    for (std::size_t i = 0; i < size; ++i)
      Writer::put(image.residue(i) + (image.residue(i) < 0 ? image.prime : 0), first + 4 * i);
  }
  return std::move(writer).finish();
}

std::vector<Image> read_batch(std::string_view record, std::uint64_t job, std::size_t image_size,
                              const SharedArena& arena) {
  Reader reader(record, RecordKind::batch);
  require(reader.long_word() == job, "it belongs to another trace");
  std::vector<Image> images(reader.length(2));
  for (Image& image : images) {
    image.prime = reader.word();
    require(is_field_size(image.prime), "a modulus is not a prime below 2^31");
    if (reader.word() == 0) continue;
    require(reader.length(1) == image_size, "an image has the wrong size");
    const char* const first = reader.take(image_size);
    std::uint32_t largest = 0;
    image = Image::of(image.prime, image_size, arena, [&](std::size_t i) {
      largest = std::max(largest, Reader::get(first + 4 * i));
      return Reader::get(first + 4 * i);
    });
    require(largest < image.prime, "a residue is out of range");
  }
  reader.finish();
  return images;
}

}  // namespace saturation::core
