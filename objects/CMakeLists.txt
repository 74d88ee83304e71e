cordage_module(objects . PRECOMPILED cordage_headers PUBLIC cordage_engine cordage_protocol)
