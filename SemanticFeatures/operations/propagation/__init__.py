"""Operations that span views."""
