# A loop over raw total-station readings in both faces, with heights and three side shots.
# The readings are made up. P1 is oriented on the tower, which is sighted without a distance.
job: {title: Loop with side shots}

control: |
  point, north,    east,     height
  P1,    5000.000, 2000.000, 100.000
  TOWER, 5820.400, 2410.150

# A zenith past 180° marks a reading in face 2.
observations: |
  station, target, direction, zenith,    slope_distance, instrument_height, target_height, code
  P1,      TOWER,  0 00 00,   88 03 46
  P1,      P2,     29 47 14,  89 00 59,  202.692,        1.52,              1.60
  P1,      P4,     105 34 21, 91 07 34,  189.493,        1.52,              1.60
  P1,      101,    8 06 16,   88 30 11,  26.026,         1.52,              1.60,          fence
  P1,      P4,     285 34 23, 268 52 29, 189.497,        1.52,              1.60
  P1,      P2,     209 47 25, 270 58 57, 202.692,        1.52,              1.60
  P1,      TOWER,  180 00 07, 271 56 20
  P2,      P1,     0 00 00,   90 55 39,  202.690,        1.48,              1.60
  P2,      P3,     257 22 03, 91 25 54,  183.386,        1.48,              1.60
  P2,      102,    252 01 03, 90 22 27,  27.547,         1.48,              1.60,          well
  P2,      P3,     77 22 14,  268 34 08, 183.384,        1.48,              1.60
  P2,      P1,     180 00 12, 269 04 19, 202.684,        1.48,              1.60
  P3,      P2,     0 00 00,   88 30 56,  183.389,        1.55,              1.60
  P3,      P4,     281 14 21, 90 43 02,  196.299,        1.55,              1.60
  P3,      103,    253 12 52, 91 20 14,  27.825,         1.55,              1.60,          tree
  P3,      P4,     101 14 27, 269 17 06, 196.297,        1.55,              1.60
  P3,      P2,     180 00 06, 271 28 58, 183.389,        1.55,              1.60
  P4,      P3,     0 00 00,   89 14 36,  196.298,        1.50,              1.60
  P4,      P1,     257 10 36, 88 49 16,  189.496,        1.50,              1.60
  P4,      P1,     77 10 40,  271 10 42, 189.499,        1.50,              1.60
  P4,      P3,     180 00 07, 270 45 32, 196.295,        1.50,              1.60

traverse:
  route: [P1, P2, P3, P4, P1]   # optional here, since the set-ups hold only one traverse
  least_count: 5
  linear_tolerance: 1:10000
  height_tolerance: 0.03
