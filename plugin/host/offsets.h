// Byte offsets that are the same in every supported release, on x86-64 Linux; release.h has those
// that differ. Each namespace is one of the host's records, whose name is beside it.
#pragma once

namespace sdastrip::host::offset {

namespace simulator {  // IFsimulator.
inline constexpr int kName = 0;
inline constexpr int kDescription = 8;
inline constexpr int kVersion = 16;
inline constexpr int kDeviceCount = 256;
inline constexpr int kDevices = 264;
inline constexpr int kAnalysisCount = 272;
inline constexpr int kAnalyses = 280;
inline constexpr int kSize = 288;
}  // namespace simulator

namespace analysis {  // IFanalysis.
inline constexpr int kKeywordCount = 16;
inline constexpr int kKeywords = 24;
inline constexpr int kKeywordSize = 24;
}  // namespace analysis

namespace device {  // SPICEdev, which starts with an IFdevice.
inline constexpr int kName = 0;
inline constexpr int kDescription = 8;
inline constexpr int kTerminalCount = 16;
inline constexpr int kTerminalNameCount = 24;
inline constexpr int kInstanceKeywordCount = 40;
inline constexpr int kModelKeywordCount = 56;
inline constexpr int kModelKeywords = 64;
inline constexpr int kModelFunction = 72;
inline constexpr int kPinGroupCount = 80;
inline constexpr int kPinGroups = 88;
inline constexpr int kParameterCount = 96;
inline constexpr int kParameters = 104;
inline constexpr int kVariableCount = 112;
inline constexpr int kVariables = 120;
inline constexpr int kHooks = 136;
inline constexpr int kHooksWithOsdi = 144;
// The pointer to the size of an instance. OSDI moves it by 8, and CIDER by 16.
inline constexpr int kFirstInstanceSize = 360;
inline constexpr int kLastInstanceSize = 384;
inline constexpr int kKluHooksAfterInstanceSize = 16;
}  // namespace device

namespace parameter_info {  // Mif_Param_Info_t.
inline constexpr int kName = 0;
inline constexpr int kDescription = 8;
inline constexpr int kKind = 16;
inline constexpr int kDefaultCount = 20;
inline constexpr int kDefaults = 24;     // From release 43.
inline constexpr int kDefaultText = 56;  // Before it, when the record had this size:
inline constexpr int kOldSize = 192;
inline constexpr int kOptionalBeforeEnd = 4;
}  // namespace parameter_info

namespace model {  // MIFmodel.
inline constexpr int kNext = 8;
inline constexpr int kInstances = 16;
inline constexpr int kName = 24;
inline constexpr int kParameters = 48;
}  // namespace model

namespace model_entry {  // INPmodel.
inline constexpr int kCard = 24;
inline constexpr int kModel = 32;
}  // namespace model_entry

namespace values {  // Mif_Param_Data_t and Mif_Inst_Var_Data_t.
inline constexpr int kIsNull = 0;
inline constexpr int kCount = 4;
inline constexpr int kElements = 8;
inline constexpr int kElementSize = 16;
}  // namespace values

namespace instance {  // MIFinstance.
inline constexpr int kNext = 8;
inline constexpr int kPinGroupCount = 32;
inline constexpr int kPinGroups = 40;
inline constexpr int kVariables = 56;
}  // namespace instance

namespace pin_group {  // Mif_Conn_Data_t.
inline constexpr int kPortCount = 28;
inline constexpr int kPorts = 32;
}  // namespace pin_group

namespace port {  // Mif_Port_Data_t, before Release::port_shift.
inline constexpr int kNode = 144;
inline constexpr int kCells = 224;
inline constexpr int kCellsSize = 32;
inline constexpr int kCellsSizeWithKlu = 64;
}  // namespace port

namespace circuit {  // CKTcircuit.
inline constexpr int kTime = 80;
inline constexpr int kTemperature = 152;
inline constexpr int kLargestOrder = 236;
inline constexpr int kIntegrationMethod = 240;
inline constexpr int kRightHandSide = 280;
inline constexpr int kSolution = 288;
inline constexpr int kImaginaryRightHandSide = 304;
inline constexpr int kOmegaAfterStopTime = 32;
}  // namespace circuit

namespace noise {  // Ndata.
inline constexpr int kFrequency = 0;
inline constexpr int kLastFrequency = 8;
inline constexpr int kFrequencyStep = 16;
inline constexpr int kOutputPower = 24;
inline constexpr int kInputPower = 32;
inline constexpr int kInverseGainSquared = 40;
}  // namespace noise

}  // namespace sdastrip::host::offset
