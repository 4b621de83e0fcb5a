authors: G. Srinivasa Rao, M. E. Ghitany and R. R. L. Kantam
title: Reliability Test Plans for Marshall-Olkin Extended Exponential Distribution
remark: The paper's "average life" is the scale parameter, not the mean.

tables:
  - {number: 1, view: n, where: {model: binomial}}
  - {number: 2, view: n, where: {model: poisson}}
  - number: 3
    view: oc
    stub: [confidence, n, c, time_ratio]
    where: {model: binomial, c: 2, life_ratio: [2, 4, 6, 8, 10, 12]}
  - {number: 4, view: min_life_ratio, where: {model: binomial}}

differences:
  - verdict: erratum
    cause: >-
      A lone cell; the slip may be in our transcription rather than in the paper.
    cells:
      rao-1-131: {printed: 38, right: 37}
      rao-1-218: {printed: 56, right: 57}
      rao-2-249: {printed: 132, right: 131}
      rao-2-345: {printed: 169, right: 168}
  - verdict: erratum
    cause: >-
      The printed n is too small to give the stated confidence under the Poisson model.
    cells:
      rao-2-009: {printed: 19, right: 23}
      rao-2-010: {printed: 13, right: 16}
      rao-2-011: {printed: 10, right: 12}
      rao-2-012: {printed: 8, right: 10}
      rao-2-013: {printed: 6, right: 7}
      rao-2-014: {printed: 5, right: 6}
      rao-2-015: {printed: 4, right: 5}
      rao-2-017: {printed: 32, right: 33}
      rao-2-019: {printed: 16, right: 17}
      rao-2-020: {printed: 13, right: 14}
      rao-2-021: {printed: 9, right: 10}
      rao-2-023: {printed: 6, right: 7}
      rao-2-029: {printed: 12, right: 13}
      rao-2-031: {printed: 8, right: 9}
      rao-2-097: {printed: 30, right: 33}
      rao-2-098: {printed: 21, right: 22}
      rao-2-099: {printed: 16, right: 17}
      rao-2-100: {printed: 13, right: 14}
      rao-2-101: {printed: 9, right: 10}
      rao-2-102: {printed: 7, right: 8}
      rao-2-103: {printed: 6, right: 7}
      rao-2-104: {printed: 5, right: 6}
      rao-2-105: {printed: 44, right: 45}
      rao-2-108: {printed: 18, right: 19}
      rao-2-185: {printed: 38, right: 40}
      rao-2-186: {printed: 26, right: 27}
      rao-2-187: {printed: 20, right: 21}
      rao-2-188: {printed: 16, right: 17}
      rao-2-189: {printed: 11, right: 12}
      rao-2-194: {printed: 35, right: 36}
      rao-2-273: {printed: 55, right: 56}
      rao-2-274: {printed: 37, right: 38}
      rao-2-275: {printed: 28, right: 29}
      rao-2-281: {printed: 70, right: 71}
      rao-2-282: {printed: 47, right: 48}
  - verdict: erratum
    cause: >-
      The n column is too small. The acceptance probabilities beside it are right for Table 1's n.
    cells:
      rao-3-007: {printed: 22, right: 32}
      rao-3-014: {printed: 11, right: 21}
      rao-3-021: {printed: 7, right: 16}
      rao-3-028: {printed: 6, right: 13}
      rao-3-035: {printed: 4, right: 9}
      rao-3-042: {printed: 3, right: 7}
      rao-3-049: {printed: 3, right: 6}
      rao-3-056: {printed: 3, right: 5}
      rao-3-063: {printed: 30, right: 43}
      rao-3-070: {printed: 15, right: 29}
      rao-3-077: {printed: 10, right: 21}
      rao-3-084: {printed: 7, right: 17}
      rao-3-091: {printed: 5, right: 11}
      rao-3-098: {printed: 4, right: 8}
      rao-3-105: {printed: 4, right: 7}
      rao-3-112: {printed: 3, right: 6}
      rao-3-119: {printed: 35, right: 51}
      rao-3-126: {printed: 17, right: 34}
      rao-3-133: {printed: 11, right: 25}
      rao-3-140: {printed: 8, right: 20}
      rao-3-147: {printed: 5, right: 13}
      rao-3-154: {printed: 4, right: 10}
      rao-3-161: {printed: 4, right: 8}
      rao-3-168: {printed: 4, right: 7}
      rao-3-175: {printed: 46, right: 67}
      rao-3-182: {printed: 22, right: 44}
      rao-3-189: {printed: 14, right: 33}
      rao-3-196: {printed: 10, right: 26}
      rao-3-203: {printed: 7, right: 17}
      rao-3-210: {printed: 5, right: 12}
      rao-3-217: {printed: 5, right: 10}
      rao-3-224: {printed: 4, right: 8}
  - verdict: erratum
    cause: >-
      The ratio belongs to the n printed in Table 1, which differs in the same cell.
    cells:
      rao-4-131: {printed: 3.39, right: 3.29274029556}
      rao-4-218: {printed: 3.79, right: 3.85032427668}
  - verdict: erratum
    cause: >-
      A lone cell; the slip may be in our transcription rather than in the paper.
    cells:
      rao-4-114: {printed: 4.67, right: 4.64314410994}
      rao-4-187: {printed: 12.84, right: 12.6606091971}
  - verdict: imprecise
    cause: >-
      As from a coarse search: the reciprocal is within 0.001 of the right one, allowing for
      rounding.
    cells:
      rao-4-003: {printed: 28.34, right: 28.3108072726}
      rao-4-004: {printed: 29.53, right: 29.4908005166}
      rao-4-005: {printed: 26.67, right: 26.6308022876}
      rao-4-006: {printed: 23.81, right: 23.7700585287}
      rao-4-007: {printed: 29.73, right: 29.7125731609}
      rao-4-008: {printed: 35.68, right: 35.655087793}
      rao-4-009: {printed: 7.4, right: 7.34801520958}
      rao-4-010: {printed: 7.46, right: 7.44929730093}
      rao-4-011: {printed: 7.28, right: 7.23038554468}
      rao-4-013: {printed: 7.23, right: 7.17431436781}
      rao-4-014: {printed: 7.92, right: 7.86005453646}
      rao-4-015: {printed: 7.72, right: 7.68458883361}
      rao-4-017: {printed: 4.64, right: 4.62590866662}
      rao-4-019: {printed: 4.55, right: 4.53040676613}
      rao-4-020: {printed: 4.57, right: 4.55054883142}
      rao-4-021: {printed: 4.62, right: 4.60432784354}
      rao-4-022: {printed: 4.67, right: 4.64954366265}
      rao-4-023: {printed: 4.89, right: 4.87446560498}
      rao-4-025: {printed: 3.64, right: 3.62934658577}
      rao-4-026: {printed: 3.6, right: 3.58485734184}
      rao-4-033: {printed: 3.13, right: 3.11561025257}
      rao-4-089: {printed: 44.82, right: 44.6956329151}
      rao-4-091: {printed: 42.52, right: 42.4063870617}
      rao-4-092: {printed: 41.36, right: 41.2274454209}
      rao-4-093: {printed: 44.39, right: 44.2362007749}
      rao-4-094: {printed: 35.54, right: 35.5077363835}
      rao-4-096: {printed: 35.68, right: 35.655087793}
      rao-4-097: {printed: 10.47, right: 10.4006321534}
      rao-4-098: {printed: 10.59, right: 10.4986477154}
      rao-4-099: {printed: 10.01, right: 9.94615318296}
      rao-4-100: {printed: 9.9, right: 9.87870154353}
      rao-4-101: {printed: 9.79, right: 9.72586983875}
      rao-4-102: {printed: 9.59, right: 9.56575249041}
      rao-4-103: {printed: 9.9, right: 9.82506817057}
      rao-4-104: {printed: 9.29, right: 9.22150660033}
      rao-4-105: {printed: 6.28, right: 6.24763814929}
      rao-4-106: {printed: 6.28, right: 6.26660564562}
      rao-4-107: {printed: 6.03, right: 6.00682184856}
      rao-4-110: {printed: 5.42, right: 5.3955516999}
      rao-4-111: {printed: 5.83, right: 5.81192957831}
      rao-4-112: {printed: 5.87, right: 5.84935872597}
      rao-4-115: {printed: 4.62, right: 4.60972099022}
      rao-4-118: {printed: 4.44, right: 4.42952936596}
      rao-4-120: {printed: 4.64, right: 4.62245890333}
      rao-4-122: {printed: 3.86, right: 3.84148998892}
      rao-4-125: {printed: 3.64, right: 3.62916409339}
      rao-4-127: {printed: 3.73, right: 3.71988715869}
      rao-4-128: {printed: 3.53, right: 3.51536750114}
      rao-4-129: {printed: 3.46, right: 3.44742199276}
      rao-4-134: {printed: 3.13, right: 3.11538743838}
      rao-4-151: {printed: 2.64, right: 2.62958773085}
      rao-4-156: {printed: 2.58, right: 2.56966794756}
      rao-4-177: {printed: 56.53, right: 56.4418245659}
      rao-4-178: {printed: 56.53, right: 56.3937616003}
      rao-4-179: {printed: 56.53, right: 56.5018820541}
      rao-4-180: {printed: 53.22, right: 52.963993799}
      rao-4-181: {printed: 53.22, right: 53.0387115502}
      rao-4-182: {printed: 47.39, right: 47.2447940025}
      rao-4-184: {printed: 53.53, right: 53.2616045753}
      rao-4-185: {printed: 12.84, right: 12.7746261429}
      rao-4-186: {printed: 12.66, right: 12.5310724652}
      rao-4-188: {printed: 12.48, right: 12.4223738924}
      rao-4-189: {printed: 12.32, right: 12.2730155695}
      rao-4-190: {printed: 11.39, right: 11.267863938}
      rao-4-191: {printed: 11.99, right: 11.957190613}
      rao-4-192: {printed: 11.83, right: 11.7900818047}
      rao-4-193: {printed: 7.46, right: 7.42688415171}
      rao-4-194: {printed: 7.4, right: 7.37099577387}
      rao-4-195: {printed: 7.23, right: 7.18713079425}
      rao-4-196: {printed: 7.17, right: 7.13364288823}
      rao-4-197: {printed: 6.84, right: 6.82582324713}
      rao-4-198: {printed: 6.9, right: 6.88102545952}
      rao-4-199: {printed: 6.79, right: 6.74443962487}
      rao-4-200: {printed: 7, right: 6.97431549398}
      rao-4-202: {printed: 5.32, right: 5.30428055773}
      rao-4-205: {printed: 5, right: 4.98902259633}
      rao-4-206: {printed: 4.89, right: 4.87550640473}
      rao-4-207: {printed: 5, right: 4.97786168245}
      rao-4-208: {printed: 4.64, right: 4.62245890333}
      rao-4-209: {printed: 4.48, right: 4.46203804743}
      rao-4-216: {printed: 4.01, right: 3.99163969817}
      rao-4-220: {printed: 3.78, right: 3.7657982194}
      rao-4-222: {printed: 3.6, right: 3.58496631457}
      rao-4-223: {printed: 3.61, right: 3.59932384139}
      rao-4-226: {printed: 3.45, right: 3.43678670373}
      rao-4-229: {printed: 3.23, right: 3.21603110701}
      rao-4-235: {printed: 3.12, right: 3.10799586373}
      rao-4-248: {printed: 2.82, right: 2.8090286307}
      rao-4-251: {printed: 2.72, right: 2.70914579944}
      rao-4-265: {printed: 87.57, right: 86.9819015156}
      rao-4-266: {printed: 85.11, right: 84.5456376277}
      rao-4-267: {printed: 85.11, right: 84.6927869224}
      rao-4-268: {printed: 82.78, right: 82.3052132644}
      rao-4-269: {printed: 79.87, right: 79.4459906985}
      rao-4-270: {printed: 71.12, right: 70.7182820669}
      rao-4-271: {printed: 74.02, right: 73.7270012916}
      rao-4-272: {printed: 71.12, right: 70.8671910038}
      rao-4-273: {printed: 17.89, right: 17.8614377265}
      rao-4-274: {printed: 17.89, right: 17.6114340721}
      rao-4-275: {printed: 17.54, right: 17.4096061118}
      rao-4-276: {printed: 16.89, right: 16.6600536837}
      rao-4-277: {printed: 16.29, right: 16.0900959513}
      rao-4-278: {printed: 16.58, right: 16.3640207594}
      rao-4-279: {printed: 16.29, right: 16.2097830646}
      rao-4-280: {printed: 14.47, right: 14.3486287356}
      rao-4-282: {printed: 9.59, right: 9.57930776273}
      rao-4-283: {printed: 9.59, right: 9.54671699589}
      rao-4-284: {printed: 9.39, right: 9.34491257514}
      rao-4-285: {printed: 9.11, right: 9.040916164}
      rao-4-286: {printed: 8.43, right: 8.36176320225}
      rao-4-287: {printed: 8.67, right: 8.6012818244}
      rao-4-288: {printed: 8.13, right: 8.09332754985}
      rao-4-289: {printed: 7.11, right: 7.07021501756}
      rao-4-291: {printed: 6.74, right: 6.72910068928}
      rao-4-294: {printed: 6.23, right: 6.20867840411}
      rao-4-295: {printed: 6.11, right: 6.09438300591}
      rao-4-296: {printed: 5.99, right: 5.97343401894}
      rao-4-297: {printed: 5.65, right: 5.62453506365}
      rao-4-298: {printed: 5.62, right: 5.58381482498}
      rao-4-299: {printed: 5.52, right: 5.49651509635}
      rao-4-300: {printed: 5.35, right: 5.33484933501}
      rao-4-301: {printed: 5.26, right: 5.24405322578}
      rao-4-302: {printed: 5.17, right: 5.14723669312}
      rao-4-304: {printed: 4.95, right: 4.9332950202}
      rao-4-306: {printed: 4.76, right: 4.74921334143}
      rao-4-307: {printed: 4.69, right: 4.67910595655}
      rao-4-308: {printed: 4.6, right: 4.57452055408}
      rao-4-312: {printed: 4.33, right: 4.31918860967}
      rao-4-313: {printed: 4.29, right: 4.2765168771}
      rao-4-317: {printed: 3.92, right: 3.90916742032}
      rao-4-321: {printed: 3.87, right: 3.85730107832}
      rao-4-323: {printed: 3.73, right: 3.7149236414}
      rao-4-324: {printed: 3.67, right: 3.65420526281}
      rao-4-331: {printed: 3.46, right: 3.44883473968}
      rao-4-332: {printed: 3.42, right: 3.40727641414}
      rao-4-338: {printed: 3.31, right: 3.29617447238}
      rao-4-340: {printed: 3.23, right: 3.21652886403}
