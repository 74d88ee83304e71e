cordage_module(objects . PUBLIC cordage_engine)
