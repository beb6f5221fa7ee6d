#include "sda/numerics/product.h"

#include <gtest/gtest.h>

namespace sdastrip::test {
namespace {

TEST(Product, IsEigensForEveryShapeAndInstructionSet) {
  for (const InstructionSet set : {InstructionSet::kScalar, InstructionSet::kBaseline,
                                   InstructionSet::kAvx2, InstructionSet::kAvx512}) {
    LimitInstructionSet(set);
    for (const auto& [rows, depth, columns] : std::vector<std::array<Index, 3>>{
             {1, 1, 1}, {3, 0, 2}, {2, 3, 4}, {16, 128, 8}, {37, 301, 11}, {1, 500, 1}}) {
      const ComplexMatrix left = ComplexMatrix::Random(rows, depth);
      const ComplexMatrix right = ComplexMatrix::Random(depth, columns);
      EXPECT_LT((ComplexProduct(left, right) - left.lazyProduct(right)).norm(), 1e-11) << rows;
      const Matrix across = Matrix::Random(depth + 2, rows + 1);
      const Matrix real = right.real();
      Matrix target = Matrix::Ones(rows + 3, columns);
      AddProduct(-2.0, across.bottomRightCorner(depth, rows).transpose(), real,
                 target.topRows(rows));
      target.topRows(rows) +=
          2.0 * across.bottomRightCorner(depth, rows).transpose().lazyProduct(real);
      EXPECT_LT((target.array() - 1.0).abs().maxCoeff(), 1e-11) << rows;
    }
  }
}

}  // namespace
}  // namespace sdastrip::test
