from django.contrib.auth.views import LogoutView
from django.urls import path

from tanpan.accounts import security, views

urlpatterns = [
    path("sign-in/", views.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("setup/", views.setup, name="setup"),
    path("password/", security.password, name="password"),
    path("reset/", security.AskForReset.as_view(), name="reset"),
    path("reset/<uidb64>/<token>/", security.Reset.as_view(), name="reset-confirm"),
    path("security/", security.security, name="security"),
    path("accounts/", views.accounts, name="accounts"),
    path("accounts/new/", views.account, name="account-add"),
    path("accounts/steward/", views.steward, name="become-steward"),
    path("accounts/<int:pk>/", views.account, name="account"),
]
