cordage_precompiled(cordage_headers)

cordage_module(message message PRECOMPILED cordage_headers PUBLIC fmt::fmt)

cordage_module(patch patch PRECOMPILED cordage_headers PUBLIC cordage_message PRIVATE nlohmann_json::nlohmann_json)

cordage_module(dsp dsp PRECOMPILED cordage_headers PUBLIC fmt::fmt PRIVATE hwy::hwy PkgConfig::fftw Threads::Threads ${CMAKE_DL_LIBS})

cordage_module(formula formula PRECOMPILED cordage_headers PUBLIC cordage_message cordage_dsp)

cordage_module(io io PUBLIC cordage_message PRIVATE PkgConfig::sndfile PkgConfig::portaudio Threads::Threads)

cordage_module(engine engine PRECOMPILED cordage_headers PUBLIC cordage_patch cordage_dsp cordage_formula cordage_io)
