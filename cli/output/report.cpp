#include "cli/output/report.h"

#include <iostream>

#include "cli/output/console.h"
#include "models/files/text_file.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"

namespace sdastrip::cli {

std::vector<Option> ReportOptions() {
  return {{"format", "text|csv|json",
           "form of the result; by default from the name after -o, else text"},
          {"plot", "FILE.svg|png", "draw the result"}};
}

void CheckDestinations(const Arguments& arguments) {
  const std::string format = OutputFormat(arguments);
  if (format != "text" && format != "csv" && format != "json") {
    throw InputError(Format("--format = '{}': must be text, csv or json", Printable(format)));
  }
  if (arguments.Has("plot")) RequirePlotName(arguments.Text("plot"));
  for (const std::string_view option : {"output", "plot"}) {
    const std::filesystem::path folder =
        std::filesystem::path(arguments.Text(option)).parent_path();
    std::error_code ignored;
    if (!folder.empty() && !std::filesystem::is_directory(folder, ignored)) {
      throw InputError(Format("--{} = '{}': its folder does not exist", option,
                              Printable(arguments.Text(option))));
    }
  }
}

std::string OutputFormat(const Arguments& arguments) {
  const std::string name = Lower(arguments.Text("output"));
  return Lower(arguments.Text("format", name.ends_with(".csv")    ? "csv"
                                        : name.ends_with(".json") ? "json"
                                                                  : "text"));
}

void Deliver(const Arguments& arguments, std::string_view contents) {
  ShowProgress("");
  if (arguments.Text("output", "-") != "-")
    return WriteWholeFile(arguments.Text("output"), contents);
  if (!(std::cout << contents << std::flush))
    throw std::runtime_error("cannot write to standard output");
}

void Emit(const Arguments& arguments, const Report& report) {
  const std::string format = OutputFormat(arguments);
  if (format == "json") {
    Deliver(arguments, report.json());
  } else if (format == "csv") {
    Deliver(arguments, AsCsv(report.table()));
  } else {
    Deliver(arguments, report.text ? report.text() : AsText(report.table()));
  }
  if (arguments.Has("plot")) WritePlot(arguments.Text("plot"), report.plot());
}

}  // namespace sdastrip::cli
