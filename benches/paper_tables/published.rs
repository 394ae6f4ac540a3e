//! The figures of Tripunitara (2024), arXiv 2407.15278, Tables 1 to 9.
//!
//! Each row is an instance's file name, then its published figures. Slips are corrected: emea has 7,220
//! assignments, and Table 7's "167,69" is 16,769, as are the next two.

pub(crate) const TABLE_1: &str = "\
americas_large | 185,294 | 97 | 11:49
apj | 6,841 | 0 | < 1s
americas_small | 105,205 | 44 | 9:35
domino | 730 | 0 | < 1s
emea | 7,220 | 0 | < 1s
fire1 | 31,951 | 0 | 1:11
fire2 | 36,428 | 0 | 1:52
hc | 1,486 | 0 | < 1s
mailer | 5,552 | 22 | < 1s
univ | 3,954 | 0 | < 1s";

pub(crate) const TABLE_2: &str = "\
PLAIN_small_01 | 600 | 183 | < 1s
PLAIN_small_02 | 1,082 | 501 | < 1s
PLAIN_small_03 | 1,369 | 0 | < 1s
PLAIN_small_04 | 1,932 | 736 | < 1s
PLAIN_small_05 | 1,372 | 0 | < 1s
PLAIN_small_06 | 2,152 | 1,044 | < 1s
PLAIN_small_07 | 9,371 | 2,603 | 0:25
PLAIN_small_08 | 4,415 | 1,538 | 0:02
PLAIN_medium_01 | 15,567 | 3,724 | 0:08
PLAIN_medium_02 | 33,959 | 17,855 | 1:05
PLAIN_medium_03 | 22,988 | 11,855 | 0:18
PLAIN_medium_04 | 23,949 | 4,322 | 0:09
PLAIN_medium_05 | 47,674 | 27,660 | 1:21
PLAIN_medium_06 | 48,058 | 21,954 | 1:07
PLAIN_large_01 | 60,288 | 27,092 | 1:29
PLAIN_large_02 | 49,579 | 43,379 | 1:10
PLAIN_large_03 | 23,778 | 14,000 | 0:10
PLAIN_large_04 | 74,347 | 4,097 | 0:16
PLAIN_large_05 | 148,067 | 10,242 | 1:19
PLAIN_large_06 | 62,292 | 4,459 | 0:11
COMP_01.1 | 49,283 | 10,399 | 0:55
COMP_01.2 | 60,564 | 14,563 | 1:14
COMP_01.3 | 56,981 | 10,907 | 1:16
COMP_01.4 | 70,122 | 16,527 | 1:42
COMP_02.1 | 278,809 | 34,029 | 1:20:38
COMP_02.2 | 332,985 | 82,035 | 56:39
COMP_02.3 | 411,702 | 98,656 | 2:24:59
COMP_02.4 | 494,455 | 145,801 | 2:50:59
COMP_03.1 | 646,406 | 226,787 | 14:45:24
COMP_03.2 | 812,337 | 377,957 | 12:09:52
COMP_03.3 | 1,053,246 | 495,728 | 35:10:20
COMP_03.4 | 1,331,702 | 762,248 | 42:40:17
COMP_04.1 | 573,065 | 113,474 | 1:20:47
COMP_04.2 | 665,217 | 160,180 | 1:03:14
COMP_04.3 | 726,448 | 138,355 | 1:56:55
COMP_04.4 | 844,106 | 183,709 | 1:51:24
RW_01 | 383,216 | 0 | 8:18";

pub(crate) const TABLE_3: &str = "\
americas_large | 36:05
americas_small | 0:02
mailer | < 1s
PLAIN_small_01 | 10:36
PLAIN_small_02 | > 1 day
PLAIN_small_04 | > 1 day";

pub(crate) const TABLE_4: &str = "\
PLAIN_small_07 | 2,895 | 1,014,976 | 2 million
PLAIN_medium_05 | 29,139 | 10,708,568 | 400 million
PLAIN_large_02 | 45,370 | 8,448,482 | 900 million
COMP_01.3 | 13,642 | 1,053,419 | 58 million
COMP_04.3 | 162,775 | 64,055,501 | 9.5 billion";

pub(crate) const TABLE_5: &str = "\
apj | 453
domino | 20
emea | 34
fire1 | 64
fire2 | 10
hc | 14
univ | 18
PLAIN_small_03 | 25
PLAIN_small_05 | 49
RW_01 | 463";

pub(crate) const TABLE_6: &str = "\
americas_large | 114 | 398 | < 1s
americas_small | 61 | 178 | < 1s
mailer | 22 | 565 | < 1s
PLAIN_small_01 | 449 | 24 | < 1s
PLAIN_small_02 | 20,800 | 25 | 0:05
PLAIN_small_04 | 50,417 | 25 | 0:20
PLAIN_small_06 | 10,056 | 50 | 0:06
PLAIN_small_08 | 85,901 | 50 | 0:51
PLAIN_medium_01 | 15,383 | 150 | 0:12
PLAIN_medium_03 | 503,388 | 199 | 37:51
PLAIN_medium_04 | 10,696 | 200 | 0:09
PLAIN_medium_06 | 2,325,223 | 250 | 5:01:45
PLAIN_large_01 | 726,965 | 250 | 2:16:23
PLAIN_large_02 | 664,168 | 500 | 3:55:53
PLAIN_large_03 | 34,647 | 499 | 3:06
PLAIN_large_04 | 1,823 | 400 | 0:01
PLAIN_large_05 | 12,442 | 400 | 0:21
PLAIN_large_06 | 1,869 | 500 | 0:01
COMP_01.1 | 98,596 | 400 | 6:37
COMP_01.2 | 171,043 | 400 | 17:48
COMP_01.3 | 132,219 | 400 | 11:12
COMP_01.4 | 288,401 | 400 | 35:08";

pub(crate) const TABLE_7: &str = "\
PLAIN_small_07 | 99 | 99 | < 1s
PLAIN_medium_02 | 453 | 453 | < 1s
PLAIN_medium_05 | 498 | 497 | < 1s
COMP_02.1 | 3,650 | 3,012 | 0:14
COMP_02.2 | 4,709 | 3,385 | 0:19
COMP_02.3 | 4,945 | 3,233 | 0:20
COMP_02.4 | 4,369 | 3,747 | 0:23
COMP_03.1 | 9,017 | 5,894 | 0:45
COMP_03.2 | 16,769 | 6,821 | 0:59
COMP_03.3 | 15,149 | 9,085 | 1:11
COMP_03.4 | 19,067 | 9,105 | 1:43
COMP_04.1 | 8,449 | 5,445 | 0:55
COMP_04.2 | 9,976 | 5,763 | 2:27
COMP_04.3 | 7,472 | 5,478 | 1:23
COMP_04.4 | 9,352 | 6,000 | 1:00";

pub(crate) const TABLE_8: &str = "\
PLAIN_small_07 | 8 | 30 | 1:51:53
PLAIN_medium_02 | 61 | 150 | 1:29:48
PLAIN_medium_05 | 76 | 200 | 1:30:47
COMP_02.1 | 47 | 2,036 | 1:49:56
COMP_02.2 | 56 | 2,045 | 3:16:34
COMP_02.3 | 417 | 2,259 | 14:54:02
COMP_02.4 | 360 | 2,223 | 21:19:12
COMP_04.1 | 158 | 3,596 | 5:40:50
COMP_04.2 | 215 | 3,605 | 7:35:43
COMP_04.3 | 219 | 3,611 | 7:31:16
COMP_04.4 | 353 | 3,703 | 11:18:55";

pub(crate) const TABLE_9: &str = "\
COMP_03.1 | 2 | 5,646 | 3,357 | about 1 day
COMP_03.2 | 3 | 9,217 | 3,313 | about 4 days
COMP_03.3 | 6 | 9,885 | 5,273 | about 6 days
COMP_03.4 | 6 | 10,293 | 10,290 | about 6 days";
