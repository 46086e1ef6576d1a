AC_INIT([saturation], m4_esyscmd_s([cat VERSION]))
# Autoconf takes the folder core/ for a core dump, and tries to remove it after every test.
rm() {
  for word; do shift; test "$word" = core || set -- "$@" "$word"; done
  command rm "$@"
}
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
: ${CXXFLAGS="-O3"}
AC_PROG_CXX
AC_LANG([C++])
AM_PROG_AR
LT_INIT([disable-static])

# The module takes Singular's symbols from the process that loads it, and keeps its own to itself.
AS_CASE([$host_os], [darwin*], [MODULE_LDFLAGS=-Wl,-undefined,dynamic_lookup], [MODULE_LDFLAGS=-Wl,-Bsymbolic])
AC_SUBST([MODULE_LDFLAGS])

PKG_CHECK_MODULES([GMPXX], [gmpxx])
PKG_CHECK_MODULES([SINGULAR], [Singular])
SINGULAR_CFLAGS=$(echo " $SINGULAR_CFLAGS" | sed 's/ -I/ -isystem /g')
AC_CHECK_HEADERS([flint/fmpz_mpoly_factor.h], [],
                 [AC_MSG_ERROR([install the headers of FLINT 2.9 or later])])
AC_CHECK_HEADERS([NTL/ZZ.h], [], [AC_MSG_ERROR([install the headers of NTL])])
# Arb is a part of FLINT from version 3 on.
AC_CHECK_HEADERS([flint/arb.h], [],
                 [AC_CHECK_LIB([flint-arb], [arb_add], [ARB_LIBS=-lflint-arb],
                               [AC_CHECK_LIB([arb], [arb_add], [ARB_LIBS=-larb], [AC_MSG_ERROR([install Arb])])])])
AC_SUBST([ARB_LIBS])
PKG_CHECK_MODULES([GTEST], [gtest_main], [has_gtest=yes], [has_gtest=no])
AM_CONDITIONAL([HAS_GTEST], [test $has_gtest = yes])

# Without a prefix of the user's, or under Singular's own, the two files go where Singular looks by default.
singularlibdir='${datadir}/singular/LIB'
singularmoduledir='${libexecdir}/singular/MOD'
AS_IF([test "$prefix" = NONE || test "$prefix" = "$($PKG_CONFIG --variable=prefix Singular)"],
      [folders=$(sh "$srcdir/scripts/singular-folders")], [folders=])
AS_IF([test $(echo "$folders" | wc -l) -eq 2],
      [singularlibdir=$(echo "$folders" | sed -n 1p); singularmoduledir=$(echo "$folders" | sed -n 2p)])
AC_SUBST([singularlibdir])
AC_SUBST([singularmoduledir])
AM_CONDITIONAL([NEEDS_SINGULARPATH], [test "$singularlibdir" = '${datadir}/singular/LIB'])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
