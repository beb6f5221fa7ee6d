// The field solver, through the command, beside the finite-difference calculator atlc.
#include <Eigen/SparseCholesky>
#include <array>

#include "sda/base/format.h"
#include "sda/spectral/green.h"
#include "sda/thick/field_operator.h"
#include "tests/bench/bench.h"
#include "tests/bench/peak_kernel.h"
#include "tests/support/lines.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

cli::ChildResult Succeed(const Workspace& workspace, const std::string& command) {
  cli::ChildResult run = workspace.Shell(command);
  if (run.status != 0) throw std::runtime_error(command + " failed: " + run.messages);
  return run;
}

// Processor time, with the command's start and its output.
double SolveSeconds(const std::string& arguments) {
  const Workspace workspace;
  return LeastOf(3, [&] {
    return Succeed(workspace, "exec sdastrip solve --threads 1 --format csv " + arguments)
        .cpu_seconds;
  });
}

void BenchAgainstAtlc() {
  const Workspace workspace;
  // The proportions of the GaAs pair. Thinner metal would force a far finer grid on atlc.
  Succeed(workspace, "create_bmp_for_microstrip_coupler 1 1 3 1 0.1 1 12.2 pair.bmp");
  const double atlc =
      Succeed(workspace, "exec timeout 120 atlc -s -S -d ac82ac=12.2 pair.bmp").cpu_seconds;
  ShowRatio("A new thin pair, of 1000 gaps", "atlc",
            SolveSeconds(kGaAsPair + "--freq 10g --sweep s=0.1m:2m:1000") / 1000.0, atlc, "s",
            "1/15,000");
  ShowRatio("One more frequency, of 5000", "atlc",
            SolveSeconds(kGaAsPair + "--freq 1g:40g:5000") / 5000.0, atlc, "s", "1/60,000");
  ShowRatio("A new thick, lossy pair, of 50 gaps", "atlc",
            SolveSeconds(kBoardPair + "--freq 10g --sweep s=0.1m:1m:50") / 50.0, atlc, "s",
            "1/500");
  ShowRatio("The same without symmetry, at 1 GHz", "atlc",
            SolveSeconds(kBoardPair + "w2=0.3m --freq 1g --sweep s=0.1m:1m:50") / 50.0, atlc, "s",
            "1/1000");
}

void BenchLevels() {
  const std::string layers =
      "w=0.2m,0.2m h=0.25m er=4.4 h_above=0.1m,0.25m er_above=3,4.4 cover=true --freq 10g --sweep "
      "w=0.1m:0.4m:1000 ";
  const double coplanar = SolveSeconds(layers + "s=0.1m") / 1000.0;
  ShowRatio("A new thin broadside pair, of 1000 widths", "edge-coupled",
            SolveSeconds(layers + "x=0,0 y=0,0.1m") / 1000.0, coplanar, "s", "5");
  const std::string pair = "s=0.15m h=0.2m er=4.4 --freq 10g --sweep s=0.1m:0.3m:200 ";
  ShowRatio("A new thin pair between grounds 5 mm wide", "without them",
            SolveSeconds(pair + "w=5m,0.2m,0.2m,5m net=0,1,2,0") / 200.0,
            SolveSeconds(pair + "w=0.2m,0.2m") / 200.0, "s", "");
  ShowRatio("A new thick, lossy pair at 40 GHz, full-wave", "at 1 GHz",
            SolveSeconds(kBoardPair + "--freq 40g --sweep s=0.1m:1m:20") / 20.0,
            SolveSeconds(kBoardPair + "--freq 1g --sweep s=0.1m:1m:20") / 20.0, "s", "");
}

void BenchThreads() {
  const Workspace workspace;
  std::array<double, 2> seconds{};
  for (const int threads : {1, 2}) {
    seconds[threads - 1] = LeastOf(5, [&] {
      return SecondsOf([&] {
        Succeed(
            workspace,
            Format("sdastrip solve {0} --freq 10g --sweep s=0.1m:2m:5000 --threads {1} -o {1}.csv",
                   kGaAsPair, threads));
      });
    });
  }
  Succeed(workspace, "cmp 1.csv 2.csv");
  ShowRatio("A sweep on two threads, same output", "one thread", seconds[1], seconds[0], "s",
            "0.59");
}

std::string Layered(int layers) {
  std::string heights;
  std::string permittivities;
  for (int layer = 0; layer < layers; ++layer) {
    heights += Format(",{}m", 0.6 / layers);
    permittivities += layer % 2 == 0 ? ",9.7" : ",6.8";
  }
  return Format("w=0.6m,0.6m s=0.6m h={} er={} ", heights.substr(1), permittivities.substr(1));
}

// In operations a second.
double PeakRate() {
  constexpr int kRounds = 2000000;
  volatile double seed = 0.5;
  double operations = 0.0;
  const double seconds = LeastOf(5, [&] {
    return SecondsOf([&] {
      double value = seed;
      operations = Dispatch(BestInstructionSet(), [&]<InstructionSet kSet>() {
        return MultiplyAndAdd<kSet>(kRounds, value);
      });
      seed = value;
    });
  });
  return operations / seconds;
}

// The magnetic problem of the thick pair's own mesh. Eigen is given its ordering for nothing.
void BenchCholesky() {
  const Mesh mesh = MakeMesh(Open(kBoardPair + "w2=0.3m").Section(), {});
  const FieldOperator stiffness(mesh, [](const MeshCell& /*cell*/) {
    return CellWeights{1.0, 1.0};
  });
  const Matrix sources = Matrix::Ones(mesh.Nodes(), 10);
  BandMatrix band(mesh.Nodes(), mesh.Bandwidth());
  Fields ours;
  const double band_seconds = LeastOf(20, [&] {
    return SecondsOf([&] {
      stiffness.FactorInto(mesh.is_outer, band);
      band.Solve(ours = sources);
    });
  });

  std::vector<Eigen::Triplet<double, Index>> entries;
  for (std::size_t index = 0; index < mesh.cells.size(); ++index) {
    const MeshCell& cell = mesh.cells[index];
    const CellMatrix own = stiffness.MatrixOfCell(index);
    for (Index entry = 0; entry < own.size(); ++entry) {
      const Index row = cell.nodes[entry % 9];
      const Index column = cell.nodes[entry / 9];
      if (!mesh.is_outer[row] && !mesh.is_outer[column])
        entries.emplace_back(row, column, own(entry));
    }
  }
  for (Index node = 0; node < mesh.Nodes(); ++node) {
    if (mesh.is_outer[node]) entries.emplace_back(node, node, 1.0);
  }
  Eigen::SparseMatrix<double> sparse(mesh.Nodes(), mesh.Nodes());
  sparse.setFromTriplets(entries.begin(), entries.end());
  Eigen::SimplicialLLT<Eigen::SparseMatrix<double>> cholesky;
  cholesky.analyzePattern(sparse);
  Matrix theirs;
  const double sparse_seconds = LeastOf(20, [&] {
    return SecondsOf([&] {
      cholesky.factorize(sparse);
      theirs = cholesky.solve(sources);
    });
  });
  if (!ours.isApprox(theirs, 1e-6)) throw std::runtime_error("the two factorisations disagree");
  ShowRatio("A thick pair's mesh, factored and solved", "Eigen's sparse Cholesky", band_seconds,
            sparse_seconds, "s", "");
}

void BenchKernel() {
  constexpr int kPoints = 256;
  constexpr int kRepeats = 2000;
  // Counted in green_kernel.cpp, a division or root as one: per layer without doublings, and per
  // point.
  constexpr double kOperations = 10 * 68 + 10;
  const Stack stack = MakeStack(Open(Layered(10)).Section(), {}, FreeSpaceWavenumber(10e9));
  std::vector<double> points;
  points.reserve(kPoints);
  for (int point = 0; point < kPoints; ++point) points.push_back(5e5 + 4e5 * point);
  std::vector<GreenSample<double>> samples(kPoints);
  const auto seconds = [&](InstructionSet instructions) {
    return LeastOf(5, [&] {
      return SecondsOf([&] {
               for (int repeat = 0; repeat < kRepeats; ++repeat)
                 EvaluateGreen<double>(stack, points, samples, instructions);
             }) /
             (kPoints * kRepeats);
    });
  };
  const double vector = seconds(BestInstructionSet());
  ShowRatio("Green's function, ten layers, vector", "scalar", vector,
            seconds(InstructionSet::kScalar), "s", "");
  ShowRatio("Its arithmetic", "peak of one core", kOperations / vector, PeakRate(), "flop/s", "");
}

}  // namespace

void BenchSolver() {
  BenchAgainstAtlc();
  BenchLevels();
  BenchThreads();
  BenchKernel();
  BenchCholesky();
  const std::string frequencies = "--freq 1g:40g:2000";
  ShowRatio("2000 frequencies, 40 layers", "4 layers", SolveSeconds(Layered(40) + frequencies),
            SolveSeconds(Layered(4) + frequencies), "s", "");
  const auto memory = [&](int layers) {
    return 1024.0 *
           std::stod(Succeed(Workspace(), "env time -f %M -o size sdastrip solve -o out.csv " +
                                              Layered(layers) + frequencies + "; cat size")
                         .output);
  };
  ShowRatio("The same, memory", "4 layers", memory(40), memory(4), "B", "");
}

}  // namespace sdastrip::test
