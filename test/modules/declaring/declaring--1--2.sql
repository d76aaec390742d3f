SELECT expmap_drop_type('expmap_tone_int8'), exparray_drop_type('exparray_tone');
