#pragma once

#include "core/dsp/plan/Jobs.h"
#include "core/dsp/run/Step.h"

namespace cordage::dsp {

/// The samples of scratch memory that the step for this job will need.
std::size_t kernelScratch(const Job& job, int frames);

/// The step that runs a job's routine. It takes over the slots of the job's voices.
std::unique_ptr<Step> makeKernelStep(const Graph& graph, const Job& job, const StepMemory& memory);

} // namespace cordage::dsp
