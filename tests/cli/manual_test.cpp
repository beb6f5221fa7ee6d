// Runs every netlist and command in the manual.
#include <gmock/gmock.h>

#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/format.h"
#include "tests/support/workspace.h"

namespace sdastrip::test {
namespace {

// A block marked "spice NAME" is saved under that name and run; one marked "sh" is run. Building
// and installing have tests of their own.
std::string ScriptOf(const std::string& page, const Workspace& workspace) {
  std::string script;
  std::string block;
  std::vector<std::string> marks;
  for (const std::string& line : Split(page, "\n")) {
    if (!line.starts_with("```")) {
      if (!line.starts_with("./dev") && !line.starts_with("sudo ") && !line.starts_with("cmake "))
        block += line + "\n";
      continue;
    }
    if (!marks.empty() && marks.front() == "spice") {
      workspace.Write(marks.at(1), block);
      script += Format("sdastrip run {}\n", marks[1]);
    }
    if (!marks.empty() && marks.front() == "sh") script += block;
    marks = Words(line.substr(3));
    block.clear();
  }
  return script;
}

class ManualPage : public testing::TestWithParam<std::string> {};

TEST_P(ManualPage, RunsAsWritten) {
  const Workspace workspace;
  std::filesystem::create_directory_symlink(SourcePath("examples"), workspace.Path("examples"));
  std::filesystem::create_directory_symlink(BuildPath(""), workspace.Path("build"));
  const std::string script = ScriptOf(ReadTextFile(SourcePath(GetParam())), workspace);
  ASSERT_FALSE(script.empty());
  const cli::ChildResult run = workspace.Shell("export SLURM_ARRAY_TASK_ID=1\n" + script);
  EXPECT_EQ(run.status, 0) << run.messages;
}

INSTANTIATE_TEST_SUITE_P(Pages, ManualPage,
                         testing::Values("README.md", "docs/tutorial.md", "docs/setup.md",
                                         "docs/card.md", "docs/command.md", "docs/lumped.md",
                                         "docs/report.md", "docs/formats.md"));

TEST(Manual, ListsEveryParameterAsTheCodeHasIt) {
  const std::string page = ReadTextFile(SourcePath("docs/card.md"));
  for (const Parameter& parameter : Parameters()) {
    const std::string row =
        Format("| `{}{}` | {} | {} | {} |\n", parameter.name,
               parameter.type == ParameterType::kList ? "[]" : "", parameter.help,
               parameter.default_text, DescribeRange(parameter));
    EXPECT_NE(page.find(row), std::string::npos) << "\n" << row;
  }
}

TEST(Examples, RunWithoutAWarning) {
  const cli::ChildResult run = Workspace().Shell(Format(
      "for deck in '{}'/*.cir; do sdastrip run \"$deck\"; done", SourcePath("examples").string()));
  EXPECT_EQ(run.status, 0);
  EXPECT_EQ(CountOf(run.messages, "band fmax"), 5);
  EXPECT_EQ(CountOf(run.messages, "warning"), 0) << run.messages;
}

}  // namespace
}  // namespace sdastrip::test
