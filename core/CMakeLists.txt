cordage_module(message message PUBLIC fmt::fmt)

cordage_module(patch patch PUBLIC cordage_message PRIVATE nlohmann_json::nlohmann_json)

cordage_module(dsp dsp PUBLIC fmt::fmt PRIVATE hwy::hwy PkgConfig::fftw Threads::Threads ${CMAKE_DL_LIBS})

cordage_module(formula formula PUBLIC cordage_message cordage_dsp)

cordage_module(io io PUBLIC cordage_message PRIVATE PkgConfig::sndfile PkgConfig::portaudio Threads::Threads)

cordage_module(engine engine PUBLIC cordage_patch cordage_dsp cordage_formula cordage_io)
