/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One subscriber's values, each worked out alone with the tetrasec command. */
#ifndef TETRA_TESTS_LINK_VALUES_H
#define TETRA_TESTS_LINK_VALUES_H

#define K "3a983f52b50d4704791c9f6d299715e6"
#define K2 "e808eebc1e1335a84de57923cfc20932d79d5ec812916313724e2740084590d3"
#define RS "40519fc7ad66e97804e0"
#define RAND1 "362d33635c1065ac7c2b"
#define RAND2 "2088917943581bcbe9b7"
#define RSO "e6496b669d2bb45d75ff"

/* TAA1 */
#define KS "4864441b1482441a3cbe09698ad8aa55"
#define KS_PRIME "1cd2c1f0d9f64769f5adb14151034de0"
#define KSO "c880d03d3009399a74566e621c84c552"
#define RES1 "6d18715a"
#define RES2 "35ac6477"
#define DCK1 "59fa0d629da61ee592b2"
#define DCK2 "e6707bd2d8b583685946"
#define DCK "bf8a76b045139d8dcbf4"

/* TAA2 */
#define X_KS "13919bd23c5875afa53c6dc413484064"
#define X_KS_PRIME "fd861a7595b8306f151ccc2bbfca544d"
#define X_RES1 "6afc883e"
#define X_RES2 "8ab4e157"
#define DCKX "79bff9f8073b0f283bfd415808af8147a60a43b25c791658"

#define CK "112233445566778899aa"
#define NEXT_CK "a1a2a3a4a5a6a7a8a9aa"
#define GSKO "0102030405060708090a0b0c"
/* TA71 of CK, as a GCK, and NEXT_CK. */
#define MGCK "76c68781e4dc7c83ac72"

/* CK as version 7, and as SCKN 4 or GCKN 258; NEXT_CK as version 8. */
#define SCCK "a4bac5c29204ad0be8c92ae2d36cd8"
#define NEXT_SCCK "b1e474efab388bdd9a5448f5c2e181"
#define SSCK "6799b8f4262b9c8dd35b1b9997c537"
#define NEXT_SSCK "184155c5b3f98c5dd19bdc5aebdc36"
#define SGCK "f9637280804c225ec352463b6bb84f"
#define SGSKO "ecf12f754cd4984c368d350988326f"
#define GROUP_SSCK "e25a606682daa353392aba1bb9616b"
#define GROUP_SGCK "9121319a19043f221c38d0e8858db5"

#define MNI 0x3a8001
#define SSI 0x000457
#define TEI 0x123456789abcdefLL

#endif
